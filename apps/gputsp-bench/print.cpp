#include "print.hpp"

#include <cmath>

#include "io/formats/json_writer.hpp"
#include "io/names.hpp"
#include "io/text/numbers.hpp"

namespace gputsp::app {
namespace {

using detail::text;

/// A batch takes no target, so two batches count as equally short within this share.
constexpr double kBatchTolerance = 0.001;

bool have_one_length(const Measurement& cpu, const Measurement& gpu) {
    if (cpu.batch == 0) return cpu.has_met_target() && gpu.has_met_target();
    return std::abs(gpu.typical().length - cpu.typical().length) <=
           kBatchTolerance * cpu.typical().length;
}

std::string seconds_text(double seconds) {
    return io::fixed(seconds, seconds < 0.1 ? 4 : 3) + " s";
}

std::string spread_text(const Measurement& measurement) {
    return text(seconds_text(measurement.warm.front().seconds), " to ",
                seconds_text(measurement.warm.back().seconds));
}

std::string result_text(const Measurement& measurement) {
    const std::optional<double> gap = measurement.gap_percent();
    return gap ? io::fixed(*gap, 3) + " %" : io::short_length(measurement.typical().length);
}

std::string padded(const std::string& value, std::ptrdiff_t width) {
    return std::string(std::max<std::ptrdiff_t>(0, width - std::ssize(value)), ' ') + value;
}

std::string row(std::string label, const std::string& value) {
    label.resize(14, ' ');
    return text("  ", label, padded(value, 14), '\n');
}

void put_measurement(io::JsonWriter& json, const Measurement& measurement) {
    const Run& run = measurement.typical();
    const Report& report = run.report;
    json.member("instance", measurement.name);
    json.member("cities", measurement.cities);
    json.member("batch", measurement.batch > 0 ? std::optional(measurement.batch) : std::nullopt);
    json.member("backend", io::name_of(report.backend));
    json.member("device", report.device.empty() ? std::nullopt : std::optional(report.device));
    json.member("threads", measurement.threads);
    json.object("stages", [&] {
        for (const StageTime& stage : report.stages) json.member(stage.name, stage.seconds);
    });
    json.member("seconds", measurement.seconds());
    json.member("cold_seconds", measurement.cold.seconds);
    json.member("warm_seconds", measurement.warm, &Run::seconds);
    json.member("peak_megabytes", measurement.peak_megabytes);
    json.member("length", run.length);
    json.member("gap_percent", measurement.gap_percent());
    json.member("target_length", measurement.target);
    json.member("stopped", io::name_of(report.stopped));
    json.member("kernels", measurement.kernels, [&](const KernelTime& kernel) {
        json.object([&] {
            json.member("name", kernel.name);
            json.member("launches", kernel.launches);
            json.member("seconds", kernel.seconds);
        });
    });
}

void put_comparison(io::JsonWriter& json, const Measurement& cpu, const Measurement& gpu) {
    const auto ratio = [&](double on_cpu, double on_gpu) {
        return have_one_length(cpu, gpu) ? std::optional(on_cpu / on_gpu) : std::nullopt;
    };
    json.member("instance", cpu.name);
    json.member("speedup", ratio(cpu.seconds(), gpu.seconds()));
    json.member("cold_speedup", ratio(cpu.cold.seconds, gpu.cold.seconds));
}

}  // namespace

std::string table_text(const Measurement& measurement) {
    const Run& run = measurement.typical();
    const std::string& device = run.report.device;
    std::string lines = text(measurement.name, " on ",
                             device.empty() ? "the CPU" : device + ", timed by CUDA events", '\n');
    for (const StageTime& stage : run.report.stages)
        lines += row(stage.name, seconds_text(stage.seconds));
    if (measurement.warm.empty()) {
        lines += row("total", seconds_text(run.seconds));
    } else {
        lines += row("cold", seconds_text(measurement.cold.seconds)) +
                 row("warm median", seconds_text(measurement.seconds())) +
                 row("warm spread", spread_text(measurement));
    }
    if (measurement.batch > 0)
        lines += row("tours a second", io::fixed(measurement.batch / measurement.seconds(), 0));
    lines += row("peak memory", io::fixed(measurement.peak_megabytes, 0) + " MB") +
             row(measurement.batch > 0 ? "mean length" : "length", io::short_length(run.length)) +
             row("gap", measurement.best_known ? result_text(measurement) : "unknown");
    return measurement.has_met_target() ? lines : lines + row("target", "not met");
}

std::string comparison_heading(const Measurement& cpu, const Measurement& gpu) {
    return text(gpu.typical().report.device, " beside ", cpu.threads,
                " CPU threads: the time to one length\n\n"
                "| Instance | CPU | GPU | CPU / GPU | CPU, cold | GPU, cold | CPU / GPU, cold | "
                "CPU's result | GPU's result |\n|---|---|---|---|---|---|---|---|---|\n");
}

std::string compared_text(const Measurement& cpu, const Measurement& gpu) {
    const auto warm = [](const Measurement& own) {
        return seconds_text(own.seconds()) +
               (own.warm.size() > 1 ? text(" (", spread_text(own), ')') : "");
    };
    const auto ratio = [&](double on_cpu, double on_gpu) {
        return have_one_length(cpu, gpu) ? io::fixed(on_cpu / on_gpu, 2) : "unequal lengths";
    };
    std::string line;
    for (const std::string& cell :
         {cpu.name, warm(cpu), warm(gpu), ratio(cpu.seconds(), gpu.seconds()),
          seconds_text(cpu.cold.seconds), seconds_text(gpu.cold.seconds),
          ratio(cpu.cold.seconds, gpu.cold.seconds), result_text(cpu), result_text(gpu)})
        line += text("| ", cell, ' ');
    return line + "|\n";
}

std::string kernels_text(const Measurement& measurement) {
    if (measurement.kernels.empty()) return {};
    double total = 0;
    for (const KernelTime& kernel : measurement.kernels) total += kernel.seconds;
    std::string lines = text("\nThe kernels of ", measurement.name, ", timed by CUDA events\n",
                             padded("ms", 12), padded("share", 8), padded("launches", 10), '\n');
    for (const KernelTime& kernel : measurement.kernels) {
        lines += text(padded(io::fixed(1000 * kernel.seconds, 3), 12),
                      padded(io::fixed(100 * kernel.seconds / total, 1) + "%", 8),
                      padded(text(kernel.launches), 10), "  ", kernel.name, '\n');
    }
    return lines;
}

std::string json_text(std::span<const Measurement> measurements, bool are_pairs) {
    io::JsonWriter json;
    return json.document([&] {
        json.member("format", io::kJsonFormat);
        json.member("runs", measurements, [&](const Measurement& own) {
            json.object([&] { put_measurement(json, own); });
        });
        json.value("comparisons");
        json.list([&] {
            for (std::size_t i = 0; are_pairs && i + 1 < measurements.size(); i += 2)
                json.object([&] { put_comparison(json, measurements[i], measurements[i + 1]); });
        });
    });
}

}  // namespace gputsp::app
