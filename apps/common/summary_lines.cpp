#include "common/summary_lines.hpp"

#include "io/names.hpp"
#include "io/result.hpp"

namespace gputsp::app {

using detail::text;
using io::fixed;

std::string metric_text(Metric metric) {
    switch (metric) {
        case Metric::euclidean:
            return "straight-line distances";
        case Metric::haversine:
            return "great-circle kilometres";
        case Metric::manhattan:
            return "distances as the sum over the axes";
        case Metric::chebyshev:
            return "distances along the longest axis";
        case Metric::matrix:
            return "the file's own distances";
        case Metric::dimacs:
            return "distances cut to one decimal";
        default:
            return "distances rounded as in TSPLIB";
    }
}

std::string notes_text(const Notes& notes, const Report& report) {
    std::string lines;
    for (const io::Message& note : notes)
        lines += text("Note      ", io::printable(note.in(detail::kCommandWording)), '\n');
    if (!report.fallback.empty())
        lines += text("Note      fell back to the CPU: ", report.fallback, '\n');
    return lines;
}

std::string closing_text(const Report& report, const std::vector<std::string>& written,
                         const char* hint) {
    std::string lines = text("Time      ", fixed(report.seconds, 2), " s on ",
                             report.device.empty() ? "the CPU" : report.device, " (",
                             io::name_of(report.stopped), ")\n");
    for (const std::string& path : written) lines += text("Wrote     ", io::printable(path), '\n');
    return written.empty() ? text(lines, "Hint      ", hint, '\n') : lines;
}

}  // namespace gputsp::app
