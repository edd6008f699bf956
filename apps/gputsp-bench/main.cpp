// Times the solver on random instances: by stage or by kernel, cold and warm, on either backend or
// on both.
#include <unistd.h>

#include <algorithm>
#include <utility>

#include "base/text.hpp"
#include "common/option_flags.hpp"
#include "common/process.hpp"
#include "io/text/files.hpp"
#include "print.hpp"

namespace gputsp::app {
namespace {

class Bench {
public:
    void add_flags(CLI::App& command) {
        begin_group(command, "Instances");
        add_value(command, "-n,--cities", "N",
                  "As in 500, 100k or 1M. Repeatable (default 10k, 100k and 1M; in a batch, 100)",
                  [this](const std::string& value) { sizes_.push_back(parse_cities(value)); })
            ->take_all();
        add_value(command, "--batch", "COUNT", "Solve so many instances of each size in one call",
                  [this](const std::string& value) { batch_ = parse_cities(value); });
        add_distribution_flag(command, distribution_);
        begin_group(command, "Timing");
        add_count(command, "--repeat", "Follow the cold run with so many warm ones", repeats_);
        add_real(command, "--target-gap", "PERCENT",
                 "Time the way to this gap above the best known tour", target_gap_);
        add_switch(command, "--compare", "Time the CPU and the GPU to one length", compare_);
        add_switch(command, "--kernels", "Also time each of the GPU's kernels",
                   options_.time_kernels);
        add_switch(command, "--json", "Print JSON in place of the tables", json_);
        add_effort_flags(command, options_);
        add_hardware_flags(command, options_);
        add_cluster_flags(command, options_.clustering);
        add_stage_flags(command, options_);
    }

    int run() {
        if (sizes_.empty())
            sizes_ = batch_ > 0 ? std::vector{100} : std::vector{10'000, 100'000, 1'000'000};
        std::ranges::sort(sizes_);  // The process's peak memory is then each run's own.
        check_flags();
        Process::catch_signals();
        process_.attach(options_, isatty(STDERR_FILENO) != 0);
        // Without a GPU, this fails before the CPU has taken its time.
        if (compare_) start_seconds_ = start_cuda();
        if (options_.time_kernels) options_.backend = Backend::cuda;
        for (const int size : sizes_) {
            const Workload workload = make_workload(distribution_, size, batch_);
            if (target_gap_)
                options_.target_length = workload.best_known.value_or(0) * (1 + *target_gap_ / 100);
            const std::string table = compare_ ? compare(workload) : time_alone(workload);
            process_.clear_line();
            print(table);
            if (Process::exit_status() != 0) break;
        }
        for (const Measurement& measurement : measurements_) print(kernels_text(measurement));
        if (json_) io::write_standard_output(json_text(measurements_, compare_));
        return Process::exit_status();
    }

private:
    void check_flags() const {
        if (compare_ && options_.backend != Backend::automatic)
            throw InvalidInput("--compare runs both backends, so it takes no --backend");
        if (options_.time_kernels && options_.backend == Backend::cpu)
            throw InvalidInput("--kernels times a GPU's kernels, and the backend is the CPU");
        if (std::int64_t{batch_} * sizes_.back() > Problem::kMaxStops) {
            throw InvalidInput(detail::text("--batch: a batch has at most ", Problem::kMaxStops,
                                            " cities in all"));
        }
        if (batch_ > 0 && (target_gap_ || options_.target_length))
            throw InvalidInput("--batch takes an effort, and no target");
        if (!target_gap_) return;
        if (options_.target_length)
            throw InvalidInput("give either --target-gap or --target-length");
        if (!(*target_gap_ >= 0)) throw InvalidInput("--target-gap cannot be below 0");
        for (const int size : sizes_) {
            if (generate(distribution_, size, {}, Slice{0, 0}).best_known) continue;
            throw InvalidInput(
                "--target-gap needs a best known tour, which only the uniform instances of 1k, "
                "10k, 100k, 1M and 10M cities have; give --target-length");
        }
    }

    void print(const std::string& table) const {
        if (!json_) io::write_standard_output(table);
    }

    std::string time_alone(const Workload& workload) {
        return table_text(measurements_.emplace_back(measure(workload, options_, repeats_)));
    }

    /// Without a target, the GPU's is the length that the CPU has reached.
    std::string compare(const Workload& workload) {
        const int repeats = std::max(1, repeats_);
        Options options = options_;
        options.backend = Backend::cpu;
        const Measurement cpu = measurements_.emplace_back(measure(workload, options, repeats));
        options.backend = Backend::cuda;
        if (!workload.is_batch && !options.target_length)
            options.target_length = cpu.typical().length;
        Measurement& gpu = measurements_.emplace_back(measure(workload, options, repeats));
        gpu.cold.seconds += std::exchange(start_seconds_, 0);
        return (measurements_.size() == 2 ? comparison_heading(cpu, gpu) : "") +
               compared_text(cpu, gpu);
    }

    std::vector<int> sizes_;
    int batch_ = 0;
    Distribution distribution_ = Distribution::uniform;
    int repeats_ = 0;
    std::optional<double> target_gap_;
    bool compare_ = false;
    bool json_ = false;
    Options options_;

    Process process_;
    double start_seconds_ = 0;
    std::vector<Measurement> measurements_;
};

}  // namespace
}  // namespace gputsp::app

int main(int argc, char** argv) {
    using namespace gputsp::app;
    const Command program =
        command_of<Bench>("gputsp-bench", "Times the solver on random instances.",
                          "  gputsp-bench --cities 10M --effort fast\n"
                          "  gputsp-bench --cities 1M --compare --target-gap 0.5 --repeat 5\n"
                          "  gputsp-bench --batch 10k --effort best --kernels --json");
    return run_program(program, {}, argc, argv);
}
