// gputsp solve and gputsp cluster.
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <future>
#include <gputsp/device.hpp>
#include <gputsp/solve.hpp>

#include "commands.hpp"
#include "common/checkpoints.hpp"
#include "common/option_flags.hpp"
#include "common/process.hpp"
#include "common/request.hpp"
#include "io/output.hpp"
#include "io/text/files.hpp"
#include "summary.hpp"

namespace gputsp::app {
namespace {

/// Where the results go.
struct Destination {
    std::vector<std::string> paths;
    bool json = false;
    bool quiet = false;

    void add_flags(CLI::App& command, const std::string& extensions) {
        begin_group(command, "Output");
        add_value(command, "-o,--output", "FILE",
                  "Write " + extensions + ", by the extension. Repeatable",
                  [this](const std::string& file) { paths.push_back(file); })
            ->take_all();
        add_switch(command, "--json", "Print the result as one JSON object, and nothing else",
                   json);
        add_switch(command, "-q,--quiet", "No summary and no progress line", quiet);
    }
};

/// What the two commands share.
struct Task {
    Process process;
    Request request;
    Destination destination;
    Options options;
    std::string initial;
    std::string checkpoint_path;
    bool is_batch = false;

    /// Starting CUDA can take longer than the solve, so it goes on while the input is read. The
    /// solve meets any failure again, and reports it.
    [[nodiscard]] std::future<void> start_device() const {
        if (options.backend != Backend::cuda) return {};
        return std::async([device = options.device] { const Context context({device}); });
    }

    void begin(io::Content content) const {
        io::check_outputs(destination.paths, content, request.paths());
        if (!checkpoint_path.empty()) io::check_checkpoint(checkpoint_path, request.paths());
        // While the input may still be typed or piped, a signal should simply end the process.
        std::error_code absent;
        if (std::filesystem::is_regular_file(request.path, absent)) Process::catch_signals();
    }

    void attach(double stops) {
        Process::catch_signals();
        constexpr double kClosingSecondsPerStop = 2.5e-7;
        process.attach(options, !destination.quiet && isatty(STDERR_FILENO) != 0,
                       kClosingSecondsPerStop * stops);
    }

    io::Input prepare(io::Content content) {
        begin(content);
        io::Input input = request.read();
        io::check_formats(destination.paths, input);
        if (!initial.empty() && !awaits_checkpoint(initial, checkpoint_path, input.notes))
            options.initial_routes = request.read_routes(initial, input).stops;
        attach(input.problem.size());
        return input;
    }

    int solve_one() {
        [[maybe_unused]] const std::future<void> starting = start_device();
        io::Input input = prepare(io::Content::routes);
        std::optional<io::Checkpoint> checkpoint;
        if (!checkpoint_path.empty()) {
            checkpoint.emplace(checkpoint_path, input, initial,
                               std::bind_front(&Warner::note, Warner()));
            options.on_improvement = std::bind_front(&io::Checkpoint::offer, &*checkpoint);
        }
        const Solution solution = input.with_names([&] { return solve(input.problem, options); });
        const std::string failure = checkpoint ? checkpoint->finish(solution) : "";
        if (options.solver == Solver::exact && !solution.lower_bound) {
            input.notes.emplace_back(
                "the exact solver solved each cluster by itself, which proves nothing of the "
                "whole");
        }
        return deliver(io::Result{.input = input, .solution = &solution}, failure);
    }

    int solve_many() {
        if (!(initial + checkpoint_path).empty() || options.compute_lower_bound ||
            options.target_length || !options.refine)
            throw InvalidInput(
                "--batch takes no --initial, --checkpoint, --bound, --target-length or "
                "--no-refine");
        [[maybe_unused]] const std::future<void> starting = start_device();
        begin(io::Content::batch);
        const io::BatchInput input = request.read_batch();
        double stops = 0;
        for (const Problem& problem : input.problems) stops += problem.size();
        attach(stops);
        return deliver(io::BatchResult{input, solve_batch(input.problems, options)});
    }

    /// Writes all that it can, and adds those that failed to the message. A pipe may have no
    /// reader, so pipes come last, and a signal ends the wait for them.
    template <class Result>
    [[nodiscard]] std::string write_files(const Result& result, std::string failures) const {
        std::vector<std::string> paths = destination.paths;
        std::ranges::stable_partition(paths, std::not_fn(io::is_stream));
        for (const std::string& path : paths) {
            if (io::is_stream(path)) Process::release_signals();
            try {
                io::write_file(path, io::encode(path, result));
            } catch (const Error& error) {
                failures += detail::text(failures.empty() ? "" : "; ", error.what());
            }
        }
        return failures;
    }

    /// A file that fails does not cost the user the rest of the result.
    template <class Result>
    int deliver(const Result& result, const std::string& earlier_failure = "") {
        process.clear_line();
        const std::string failure = write_files(result, earlier_failure);
        if (destination.json) {
            io::write_standard_output(io::to_json(result));
        } else if (!destination.quiet && failure.empty()) {
            io::write_standard_output(summarize(result, destination.paths));
        }
        if (!failure.empty()) throw Error(failure);
        return Process::exit_status();
    }
};

struct Solving : Task {
    void add_flags(CLI::App& command) {
        begin_group(command, "Input");
        request.add_path(command);
        add_switch(command, "--batch", "Each line is a problem, x y x y ...; write .txt or .json",
                   is_batch);
        destination.add_flags(command,
                              ".csv .tsv .tour .sol .json .geojson .gpx .kml .drl .svg .png");
        add_effort_flags(command, options);
        add_text(command, "--initial", "TOUR",
                 "Improve on this .tour, .sol or .json file; never returns a worse one", initial);
        request.add_numbering_flag(command);
        add_checkpoint_flag(command, checkpoint_path);
        request.add_constraint_flags(command);
        request.add_reading_flags(command);
        add_hardware_flags(command, options);
        add_cluster_flags(command, options.clustering);
        add_stage_flags(command, options);
    }

    int run() { return is_batch ? solve_many() : solve_one(); }
};

struct Partitioning : Task {
    void add_flags(CLI::App& command) {
        begin_group(command, "Input");
        request.add_path(command);
        destination.add_flags(command, ".csv .tsv .json .geojson .kml .svg .png");
        add_cluster_flags(command, options.clustering);
        add_real(command, "--time-limit", "SECONDS", "End with the clusters reached by then",
                 options.time_limit);
        add_value(command, "--depot", "mean",
                  "Add a stop at the mean, and cluster it with the others",
                  [this](const std::string& name) {
                      std::ignore = io::choose(name, std::array<std::string, 1>{"mean"});
                      request.asked.depots = {{DepotSite::mean}};
                  });
        request.add_reading_flags(command);
        add_hardware_flags(command, options);
    }

    int run() {
        const io::Input input = prepare(io::Content::clusters);
        const Clustering result = input.with_names([&] { return cluster(input.problem, options); });
        return deliver(io::Result{.input = input, .clustering = &result});
    }
};

}  // namespace

Command solve_command() {
    return command_of<Solving>(
        "solve", "Find short routes through the stops of a file",
        "  gputsp solve stops.csv -o route.csv -o route.png\n"
        "  gputsp solve holes.csv --open --start 1 --groups tool -o drill.csv\n"
        "  gputsp solve stops.csv --salesmen 4 --objective min-max --time-limit 10 -o vans.gpx\n"
        "  gputsp solve orders.csv --demand kg --capacity 900 -o vans.csv\n"
        "  gputsp solve big.tsp --effort fast --json\n"
        "  gputsp solve instances.txt --batch --effort best -o labelled.txt");
}

Command cluster_command() {
    return command_of<Partitioning>(
        "cluster", "Only divide the stops into clusters",
        "  gputsp cluster stops.csv --cluster kmeans --clusters 8 -o clusters.png\n"
        "  gputsp cluster stops.csv --cluster affinity --json");
}

}  // namespace gputsp::app
