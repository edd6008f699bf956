#include "tsp/duals.hpp"

#include "exact/assignment.hpp"
#include "exact/subsets.hpp"
#include "tsp/tuning.hpp"

namespace gputsp::detail {

WithDuals with_duals(const Job& job, ProblemData problem) {
    if (!problem.stops->matrix.is_directed || problem.size() <= kLargestTiny) return {problem};
    job.begin("candidates");
    Stops stops = *problem.stops;
    auto [duals, predecessors] =
        solve_assignment(stops.matrix, job.deadline.portion(tuning::kDualTimeShare));
    stops.set_duals(std::move(duals));
    problem.stops = std::make_shared<const Stops>(std::move(stops));
    return {std::move(problem), std::move(predecessors)};
}

}  // namespace gputsp::detail
