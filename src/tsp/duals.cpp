#include "tsp/duals.hpp"

#include "exact/assignment.hpp"
#include "exact/subsets.hpp"
#include "tsp/tuning.hpp"

namespace gputsp::detail {

ProblemData with_duals(const Job& job, ProblemData problem) {
    if (!problem.stops->matrix.is_directed || problem.size() <= kLargestTiny) return problem;
    job.begin("candidates");
    Stops stops = *problem.stops;
    stops.set_duals(find_duals(stops.matrix, job.deadline.portion(tuning::kDualTimeShare)));
    problem.stops = std::make_shared<const Stops>(std::move(stops));
    return problem;
}

}  // namespace gputsp::detail
