// The exact solver: an evolved tour, and then the proof.
#include "tsp/solve_exactly.hpp"

#include "exact/held_karp.hpp"
#include "exact/subsets.hpp"
#include "tsp/decompose.hpp"
#include "tsp/reduce/repair.hpp"

namespace gputsp::detail {

Proof solve_exactly(const Job& job, const Cycle& cycle, std::span<const City> initial,
                    std::optional<double> target) {
    const int size = count_free_edges(cycle);
    const bool is_quick = size <= tuning::kLargestQuickProof;
    Proof proof{
        find_tour(job, cycle,
                  {.target = target,
                   .fixed_plan = SearchPlan{.population = tuning::kProofPopulation.over(size)}},
                  initial)};
    const double length = route_length(cycle.geometry, proof.tour);
    if (size <= kLargestTiny || length == 0) return {std::move(proof.tour), length, true};
    job.begin("prove");
    if (!is_quick || meets_target(length, target))
        proof.lower_bound = lower_bound(cycle, job.deadline.portion(tuning::kFirstBoundTimeShare));
    proof.optimal = meets_bound(length, proof.lower_bound);
    if (proof.optimal || job.deadline.has_passed() || meets_target(length, target)) return proof;
    Proof result = branch_and_cut(cycle, std::move(proof.tour), target, job.deadline);
    result.lower_bound = std::max(result.lower_bound, proof.lower_bound);
    return result;
}

}  // namespace gputsp::detail
