#include "summary.hpp"

#include <algorithm>
#include <cmath>

#include "common/summary_lines.hpp"

namespace gputsp::app {
namespace {

using detail::text;
using io::fixed;
using io::short_length;

std::string saving_text(const Problem& problem, double length) {
    if (problem.home()) return "";
    double given = problem.shape().open ? 0 : problem.distance(problem.size() - 1, 0);
    for (int stop = 1; stop < problem.size(); ++stop) given += problem.distance(stop - 1, stop);
    // That order lacks a link, or violates a constraint.
    if (given == HUGE_VAL || (given == 0 && length > 0)) return "";
    if (std::abs(given - length) <= 1e-12 * given) return ", the same as in the input's order";
    return text(", ", fixed(100 * std::abs(1 - length / given), 1),
                length < given ? "% shorter" : "% longer", " than the input's order (",
                short_length(given), ")");
}

std::string stops_text(const io::Result& result, const std::vector<int>& route) {
    constexpr std::size_t kShown = 8;
    std::string list;
    for (std::size_t i = 0; i < std::min(route.size(), kShown); ++i)
        list += text(i == 0 ? "" : " > ", result.short_label(route[i]));
    return route.size() > kShown ? list + " > ..." : list;
}

std::string fleet_text(const io::Result& result) {
    constexpr std::size_t kShown = 20;
    const Solution& solution = *result.solution;
    const std::size_t count = solution.routes.size();
    std::string lines = text(" in ", count, " route(s); the longest is ",
                             result.length_text(solution.longest_route));
    if (result.has_durations() && count > 0)
        lines += ", and the longest duration " +
                 io::short_amount(std::ranges::max(solution.route_durations));
    for (std::size_t i = 0; i < std::min(count, kShown); ++i)
        lines += text("\nRoute ", i + 1, i < 9 ? "   " : "  ", result.describe_route(i));
    if (count > kShown) lines += text("\n          and ", count - kShown, " more; --json has all");
    if (solution.cost != solution.length) lines += "\nCost      " + short_length(solution.cost);
    const std::vector<Unserved>& unserved = solution.unserved;
    for (std::size_t i = 0; i < std::min(unserved.size(), kShown / 2); ++i)
        lines += text(i == 0 ? "\nUnserved  " : "\n          ",
                      result.short_label(unserved[i].stop), ": ", unserved[i].reason);
    if (unserved.size() > kShown / 2)
        lines += text("\n          and ", unserved.size() - kShown / 2, " more; --json has all");
    return lines + '\n';
}

std::string routes_text(const io::Result& result) {
    const Solution& solution = *result.solution;
    const Problem& problem = result.input.problem;
    std::string lines = text("Length    ", result.length_text(solution.length));
    lines += result.has_fleet() ? fleet_text(result)
                                : text(saving_text(problem, solution.length), "\nRoute     ",
                                       stops_text(result, solution.routes[0]), '\n');
    if (solution.optimal) return lines + "Bound     proved optimal\n";
    if (!solution.lower_bound) return lines;
    lines += text("Bound     no route is shorter than ", result.length_text(*solution.lower_bound));
    if (*solution.lower_bound > 0)
        lines += text(", so this one is at most ",
                      fixed(100 * (solution.length / *solution.lower_bound - 1), 2),
                      "% above the optimum");
    return lines + '\n';
}

}  // namespace

std::string summarize(const io::Result& result, const std::vector<std::string>& written) {
    const io::Input& input = result.input;
    const Report& report = result.report();
    std::string lines = text(
        "Read      ", input.problem.size(), " stop(s): ", io::printable(input.description), "; ",
        metric_text(input.problem.metric()), '\n', notes_text(input.all_notes(), report));
    if (result.solution != nullptr) {
        lines += routes_text(result);
    } else {
        const Clustering& clustering = *result.clustering;
        lines += text("Clusters  ", clustering.count, "; SSE ", short_length(clustering.sse),
                      "; size deviation ", fixed(clustering.size_deviation, 2), '\n');
    }
    if (!(result.solution != nullptr ? result.solution->converged.value_or(true)
                                     : result.clustering->converged))
        lines +=
            "Note      the messages did not converge; try more --damping or --max-iterations\n";
    return lines +
           closing_text(report, written, "-o FILE.csv saves the result, and -o FILE.png draws it");
}

std::string summarize(const io::BatchResult& result, const std::vector<std::string>& written) {
    const std::vector<Problem>& problems = result.input.problems;
    const auto [least, most] = std::ranges::minmax(problems, {}, &Problem::size);
    const Report& report = result.solutions[0].report;
    return text("Read      ", problems.size(), " problem(s) of ", least.size(),
                least.size() < most.size() ? text(" to ", most.size()) : "", " stop(s); ",
                metric_text(problems[0].metric()), '\n', notes_text(result.input.notes, report),
                "Length    ", short_length(result.mean_length()), " on average\n",
                closing_text(report, written, "-o FILE.txt saves each line with its route"));
}

}  // namespace gputsp::app
