#include "tsp/budget.hpp"

#include <cassert>

namespace gputsp::detail {

namespace {

int largest_balanced_evolution(const Situation& situation) {
    if (situation.layout == Layout::scattered_groups) return tuning::kLargestScatteredEvolution;
    if (!situation.goal.has_course) return tuning::kLargestBalancedEvolution;
    return situation.is_two_node ? 0 : tuning::kLargestEvolutionOnCourse;
}

}  // namespace

double balanced_kicks(const Situation& situation) {
    if (situation.backend.is_wide) return tuning::kBalancedDeviceKicks;
    if (situation.layout == Layout::scattered_groups)
        return tuning::kScatteredKicks.over(situation.cities);
    if (!situation.goal.has_course) return tuning::kBalancedKicks.over(situation.cities);
    return situation.is_two_node ? tuning::kDirectedKicksOnCourse
                                 : tuning::kKicksOnCourse.over(situation.cities);
}

double planned_kicks(const Situation& situation) {
    if (situation.goal.is_late) return 0;
    if (situation.goal.fixed_plan) return situation.goal.fixed_plan->kicks_per_city;
    const bool on_device = situation.backend.is_wide;
    if (situation.goal.effort == Effort::fast) {
        if (on_device) {
            const double rise = tuning::kFastDeviceKicksRise.at(situation.cities);
            return tuning::kFastDeviceKicks.over(situation.cities) *
                   (1 + tuning::kMoreFastDeviceKicks * rise);
        }
        return tuning::kFastKicks.over(situation.cities) *
               (1 - situation.haste(tuning::kKicksFade));
    }
    const double balanced = balanced_kicks(situation);
    return situation.goal.effort == Effort::best ? tuning::kBestKickFactor * balanced : balanced;
}

double extra_kicks(const Situation& situation, double kicks, double share_gained) {
    const bool may_go_on = situation.backend.is_wide && !situation.goal.fixed_plan &&
                           kicks < tuning::kFastDeviceKicks.most;
    if (!may_go_on || share_gained <= tuning::kGainWorthAnotherRound) return 0;
    return tuning::kFirstDeviceStep;
}

int planned_population(const Situation& situation) {
    const Goal& goal = situation.goal;
    const int cities = situation.cities;
    if (goal.fixed_plan) return goal.fixed_plan->population;
    if (goal.effort == Effort::best) return tuning::kBestPopulation.over(cities);
    if (goal.solver == Solver::eax) {
        return goal.effort == Effort::fast ? tuning::kLeastPopulation
                                           : tuning::kNamedEaxPopulation.over(cities);
    }
    if (goal.effort != Effort::balanced || cities > largest_balanced_evolution(situation)) return 0;
    const auto& population = situation.is_two_node ? tuning::kDirectedPopulation
                             : goal.sets_course    ? tuning::kRepresentativePopulation
                                                   : tuning::kBalancedPopulation;
    return std::min(population.over(cities), tuning::kMostBalancedGenes / cities);
}

SearchPlan batch_member_plan(const Options& options, int cities, BackendProfile backend) {
    const auto level = static_cast<std::size_t>(options.effort);
    const double share = tuning::kBatchMembers.at(cities);
    const double kicks = std::lerp(tuning::kBatchKicks[level], tuning::kLargeBatchKicks[level],
                                   share * share * share);
    SearchPlan plan{.construct = true,
                    .moves = moves_of(options.solver),
                    .kicks_per_city = static_cast<float>(kicks)};
    if (plan.moves == Moves::lin_kernighan) plan.ascent_steps = tuning::kBatchAscentSteps;
    if (options.solver != Solver::automatic) return plan;

    if (options.effort == Effort::best) {
        plan.population =
            std::clamp(static_cast<int>(tuning::kBatchMembersPerRoot * std::sqrt(cities)) - 4,
                       tuning::kLeastPopulation, tuning::kLargestBatchPopulation);
    } else if (kicks * tuning::kMembersForEachKick >= tuning::kLeastPopulation) {
        plan.population = static_cast<int>(kicks * tuning::kMembersForEachKick);
    } else {
        return plan;
    }
    plan.ascent_steps = tuning::kEvolvedBatchAscentSteps;
    const double member_kicks = tuning::kMemberKicks.over(cities);
    if (backend.is_wide) {
        const double growth = std::min(1.0, tuning::kMembersForMemberKicks * member_kicks);
        plan.population += static_cast<int>(growth * plan.population);
    }
    plan.depth = backend.is_wide ? tuning::kDeviceBatchMemberDepth : tuning::kBatchMemberDepth;
    plan.kicks_per_city = backend.is_wide ? 0 : static_cast<float>(member_kicks);
    return plan;
}

int largest_batch_member(const Options& options) {
    const bool is_evolved = options.effort == Effort::best && options.solver == Solver::automatic;
    return is_evolved ? tuning::kLargestEvolution : tuning::kBatchMembers.to;
}

SearchPlan batch_plan(const Job& job, const Options& options, const Problems& problems) {
    const int count = problems.tours.count;
    SearchPlan plan =
        batch_member_plan(options, problems.geometry.size / count, job.backend.profile());
    plan.seed = job.seed;
    if (plan.population == 0)
        share_out_kicks(plan.kicks_per_city, count, job.backend.profile(), plan);
    return plan;
}

void share_out_kicks(double kicks, int tours, BackendProfile backend, SearchPlan& plan) {
    if (tours == 1 && kicks > 0 && !backend.is_wide) plan.replicas = tuning::kReplicas;
    assert(kicks >= 0 && plan.replicas >= 1);
    plan.kicks_per_city = static_cast<float>(kicks / plan.replicas);
}

int affordable_population(const Situation& situation, double seconds_left,
                          double seconds_per_member) {
    const int regions = situation.evolution_regions();
    const int by_memory =
        std::min(tuning::kMostPopulation, tuning::kMostGenes / (situation.cities / regions));
    const double share = regions > 1 ? tuning::kRegionsTimeShare : tuning::kWholeTimeShare;
    const double by_time = share * std::max(0.0, seconds_left) / seconds_per_member;
    return static_cast<int>(std::min<double>(by_memory, by_time));
}

}  // namespace gputsp::detail
