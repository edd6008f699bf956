#include "solve_command.hpp"

#include <unistd.h>

#include <filesystem>

#include "common/checkpoints.hpp"
#include "common/instances.hpp"
#include "common/option_flags.hpp"
#include "common/process.hpp"
#include "common/request.hpp"
#include "common/summary_lines.hpp"
#include "io/formats/json_writer.hpp"
#include "io/output.hpp"
#include "io/text/files.hpp"
#include "shared_files.hpp"

namespace gputsp::app {
namespace {

using detail::Ranks;
using detail::text;

/// A rank's own standard error is a pipe to its launcher, whose own is what counts.
bool has_terminal() {
    std::error_code absent;
    const std::string target =
        std::filesystem::read_symlink(text("/proc/", getppid(), "/fd/2"), absent);
    const bool is_launched = isatty(STDOUT_FILENO) != 0 &&
                             (target.starts_with("/dev/pts/") || target.starts_with("/dev/tty"));
    return isatty(STDERR_FILENO) != 0 || is_launched;
}

/// Hides all flags but these from the help, and has each say that it is for the other command.
void keep_only(CLI::App& command, std::initializer_list<std::string_view> kept) {
    for (CLI::Option* const option : command.get_options()) {
        const std::string name = option->get_name();
        if (std::ranges::count(kept, name) == 0)
            option->group("")->each(
                [name](const std::string&) { io::refuse_in_parts(name + ": this"); });
    }
}

class RankTask {
public:
    explicit RankTask(const Ranks& all) : all_(all) {}

    void add_flags(CLI::App& command) {
        begin_group(command, "Input");
        add_text(command, "INPUT", "FILE", "TSPLIB or a table, which all ranks can read",
                 request_.path);
        add_value(
            command, "-n,--cities", "N",
            "In place of a file: so many, as gputsp generate makes them",
            [this](const std::string& value) { cities_ = parse_count(value, kMostGenerated); });
        add_distribution_flag(command, distribution_);
        command.add_flag("--batch");
        begin_group(command, "Output");
        add_text(command, "-o,--output", "FILE", "Write a .tour, in a folder that all ranks share",
                 output_);
        add_switch(command, "--json", "Print the result as one JSON object, without the tour",
                   json_);
        add_switch(command, "-q,--quiet", "No summary and no progress line", quiet_);
        add_effort_flags(command, options_);
        add_text(command, "--initial", "TOUR",
                 "Improve on this .tour file; never returns a longer one", initial_);
        add_checkpoint_flag(command, checkpoint_);
        request_.add_numbering_flag(command);
        request_.add_reading_flags(command);
        add_hardware_flags(command, options_);
        request_.add_constraint_flags(command);
        add_cluster_flags(command, options_.clustering);
        add_stage_flags(command, options_);
        keep_only(command, {"--help",       "INPUT",     "--cities",     "--distribution",
                            "--output",     "--json",    "--quiet",      "--effort",
                            "--time-limit", "--initial", "--checkpoint", "--x",
                            "--y",          "--z",       "--lat",        "--lon",
                            "--encoding",   "--decimal", "--ignore",     "--numbering",
                            "--metric",     "--backend", "--threads",    "--seed"});
    }

    int run() {
        all_.agree(detail::check_threading);  // Reading the input runs threads already.
        check_arguments();
        Process::catch_signals();
        io::PointsPart input =
            cities_ > 0 ? generate_part() : read_points(all_, request_.path, request_.reading);
        check_numbering(input);
        DistributedOptions options = make_options(input);
        const DistributedSolution tour = solve_distributed(
            MPI_COMM_WORLD, {std::move(input.points), input.metric, std::move(input.z), 1},
            std::move(options));
        process_.clear_line();
        deliver(input, tour);
        return std::ranges::max(all_.collect(Process::exit_status()));
    }

private:
    [[nodiscard]] bool is_first() const { return all_.rank() == 0; }

    void check_arguments() const {
        const std::string terms = text(cities_, ' ', static_cast<int>(distribution_), ' ',
                                       initial_.empty() ? 0 : 1, ' ', output_, '\n', checkpoint_);
        if (!all_.all_have(std::hash<std::string>()(terms)))
            throw InvalidInput("the ranks were given different arguments");
        all_.agree([&] {
            if (request_.path.empty() == (cities_ == 0))
                throw InvalidInput("give either INPUT or --cities; see --help");
            if (cities_ > 0 ? request_.reading.names_axes() || request_.reading.metric
                            : distribution_ != Distribution::uniform)
                throw InvalidInput(
                    "--distribution goes with --cities, and columns and --metric with INPUT");
            if (cities_ / all_.size() >= Problem::kMaxStops + (cities_ % all_.size() == 0 ? 1 : 0))
                throw InvalidInput(text("--cities: a rank may have ", Problem::kMaxStops,
                                        " at most; take more ranks"));
            if (!output_.empty() && io::extension_of(output_) != ".tour")
                throw InvalidInput("-o: end the name in .tour");
            if (!checkpoint_.empty() &&
                io::extension_of(io::checkpoint_format(checkpoint_)) != ".tour")
                throw InvalidInput("--checkpoint: end the name in .tour");
            for (const std::string& path : is_first() ? written() : std::vector<std::string>())
                io::check_checkpoint(path, {request_.path});
            // No rank holds all the stops yet, so none can tell whether the file's tour is better.
            if (std::error_code absent; is_first() && !io::is_same_file(initial_, checkpoint_) &&
                                        std::filesystem::file_size(checkpoint_, absent) > 0 &&
                                        !absent)
                throw InvalidInput("--checkpoint: " + checkpoint_ +
                                   " exists; go on from it with --initial, or remove it");
        });
        for (const std::string& path : written()) check_tour_path(all_, path);
    }

    /// No rank keeps the stops' own numbers, by which TSPLIB's tours count.
    void check_numbering(const io::PointsPart& input) const {
        const std::optional<io::Numbering> numbering = request_.reading.numbering;
        const bool has_tours = !(output_ + checkpoint_ + initial_).empty();
        all_.agree([&] {
            if (numbering ? numbering == io::Numbering::file : input.is_renumbered && has_tours)
                throw InvalidInput(
                    "tours across ranks count by positions, and not by the numbers in " +
                    request_.path + "; give --numbering position");
        });
    }

    [[nodiscard]] std::vector<std::string> written() const {
        std::vector<std::string> paths{output_, checkpoint_};
        std::erase(paths, "");
        return paths;
    }

    [[nodiscard]] io::PointsPart generate_part() const {
        const std::int64_t first = detail::part_begin(cities_, all_.rank(), all_.size());
        const Slice slice{first, detail::part_begin(cities_, all_.rank() + 1, all_.size()) - first};
        Instance instance = generate(distribution_, cities_, std::nullopt, slice);
        return {.points = std::move(instance.points),
                .metric = instance.metric,
                .name = instance.name,
                .description = instance.name};
    }

    [[nodiscard]] DistributedOptions make_options(io::PointsPart& input) {
        const bool begins_afresh =
            all_.sum(is_first() && (initial_.empty() ||
                                    awaits_checkpoint(initial_, checkpoint_, input.notes))
                         ? 1
                         : 0) > 0;
        std::vector<std::int64_t> initial =
            begins_afresh ? std::vector<std::int64_t>() : read_tour(all_, initial_);
        constexpr double kWritingSecondsPerStop = 5e-8;
        process_.attach(options_, is_first() && !quiet_ && has_terminal(),
                        kWritingSecondsPerStop * static_cast<double>(input.points.size()));
        DistributedOptions options{.effort = options_.effort,
                                   .time_limit = options_.time_limit,
                                   .backend = options_.backend,
                                   .threads = options_.threads,
                                   .seed = options_.seed,
                                   .on_progress = options_.on_progress,
                                   .interrupt = options_.interrupt,
                                   .initial_piece = std::move(initial),
                                   .improvement_seconds = io::kCheckpointSeconds};
        if (checkpoint_.empty()) return options;
        options.on_improvement = [this, name = input.name](const DistributedSolution& tour) {
            const std::string failure = try_to_write(checkpoint_, name, tour);
            if (is_first()) warner_.note(failure);
        };
        return options;
    }

    /// Returns why it failed, or nothing.
    [[nodiscard]] std::string try_to_write(const std::string& path, const std::string& name,
                                           const DistributedSolution& tour) const {
        try {
            write_tour(all_, path, name, tour);
            return "";
        } catch (const Error& error) {
            return error.what();
        }
    }

    /// A file that fails does not cost the user the rest of the result.
    void deliver(const io::PointsPart& input, const DistributedSolution& tour) const {
        std::string failures;
        for (const std::string& path : written()) {
            if (const std::string failure = try_to_write(path, input.name, tour); !failure.empty())
                failures += text(failures.empty() ? "" : "; ", failure);
        }
        all_.agree([&] {
            if (is_first() && (json_ || (!quiet_ && failures.empty())))
                io::write_standard_output(json_ ? to_json(input, tour) : summarize(input, tour));
            if (!failures.empty()) throw Error(failures);
        });
    }

    [[nodiscard]] std::string to_json(const io::PointsPart& input,
                                      const DistributedSolution& tour) const {
        io::JsonWriter json;
        return json.document([&] {
            json.member("format", io::kJsonFormat);
            json.member("length", tour.length);
            json.member("longest_route", tour.length);
            json.member("route_lengths", std::array{tour.length});
            json.member("route_sizes", std::array{tour.size});
            json.member("ranks", all_.size());
            io::put_report(json, tour.report, input.notes);
        });
    }

    [[nodiscard]] std::string summarize(const io::PointsPart& input,
                                        const DistributedSolution& tour) const {
        return text("Read      ", tour.size, " stop(s) on ", all_.size(),
                    " rank(s): ", io::printable(input.description), "; ", metric_text(input.metric),
                    '\n', notes_text(input.notes, tour.report), "Length    ",
                    io::short_length(tour.length), '\n',
                    closing_text(tour.report, written(), "-o FILE.tour saves the result"));
    }

    const Ranks& all_;
    Process process_;
    Warner warner_;
    Request request_;
    Options options_;
    std::int64_t cities_ = 0;
    Distribution distribution_ = Distribution::uniform;
    std::string output_, initial_, checkpoint_;
    bool json_ = false, quiet_ = false;
};

}  // namespace

Command solve_command(const Ranks& all) {
    return command_of<RankTask>(
        "solve", "Find a short closed tour",
        "  mpirun -n 8 gputsp-mpi solve stars.tsp -o stars.tour --effort fast\n"
        "  mpirun -n 8 gputsp-mpi solve --cities 100M --time-limit 3600 --checkpoint c.tour "
        "--initial c.tour",
        all);
}

}  // namespace gputsp::app
