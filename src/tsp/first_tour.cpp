// The first tour, by the way that suits the cities. The usual one is to cluster, solve and merge.
#include "tsp/first_tour.hpp"

#include "base/parallel.hpp"
#include "tsp/budget.hpp"
#include "tsp/make_round.hpp"
#include "tsp/match_strokes.hpp"
#include "tsp/reduce/chain.hpp"
#include "tsp/schedule.hpp"

namespace gputsp::detail {
namespace {

SearchPlan search_now(const Job& job, const Situation& situation) {
    SearchPlan plan = first_search(situation, job.deadline.elapsed(), job.deadline.remaining());
    plan.seed = job.seed;
    return plan;
}

Round greedy_stretches(const Job& job, const Situation& situation, int size) {
    return {.kind = RoundKind::stretches,
            .regions = count_regions(situation.cities, size),
            .search = search_now(job, situation)};
}

/// Returns whether the matching has so few cycles that their merge is about as short.
bool join_matching(const Job& job, const Cycle& cycle, const Situation& situation,
                   Workspace& workspace) {
    // An evolution keeps little of the first tour.
    const bool will_evolve = planned_population(situation) > 0;
    const Effort effort = will_evolve ? Effort::fast : situation.goal.effort;
    const int passes = situation.goal.is_late
                           ? tuning::kLateMatchingPasses.over(situation.cities)
                           : tuning::kMatchingPasses[static_cast<std::size_t>(effort)];
    const bool is_hurried = is_pressed(situation, job.deadline.elapsed(), job.deadline.remaining());
    const Lists cycles = match_strokes(job, cycle, passes, is_hurried);
    workspace.join(cycles);
    return !will_evolve && cycles.count() < situation.cities / tuning::kCitiesInLongCycle;
}

/// The representatives are few, so they get a whole solve. A target may be near, and allows only a
/// fast one.
void solve_representatives(const Job& job, const Cycle& cycle, const Goal& whole,
                           Workspace& workspace) {
    Goal goal{whole.target ? Effort::fast : std::min(whole.effort, Effort::balanced), whole.solver};
    goal.sets_course = true;
    goal.is_late = whole.is_late;
    const Deadline share = job.deadline.portion(tuning::kContractedTimeShare);
    const Job own{job.backend, job.host, share, job.seed, job.monitor};
    goal.has_course =
        make_first_tour(own, cycle, goal, workspace) &&
        (goal.effort == Effort::fast || workspace.cities() > tuning::kMostEvolvedRepresentatives);
    Schedule schedule(situation_of(job, cycle, goal, workspace), share, job.seed);
    while (const std::optional<Round> round = schedule.next(workspace.estimate())) {
        if (share.has_passed()) return;
        workspace.refine(*round);
    }
}

}  // namespace

Situation situation_of(const Job& job, const Cycle& cycle, const Goal& goal,
                       const Workspace& workspace) {
    return {goal,
            workspace.cities(),
            job.backend.profile(),
            thread_count(),
            cycle.geometry.z != nullptr,
            cycle.geometry.is_two_node(),
            workspace.layout()};
}

bool make_first_tour(const Job& job, const Cycle& cycle, const Goal& goal, Workspace& workspace) {
    const Situation now = situation_of(job, cycle, goal, workspace);
    const SearchPlan plan = search_now(job, now);
    const int clusters = count_clusters(now);
    if (can_match_strokes(cycle) && !job.deadline.has_passed())
        return join_matching(job, cycle, now, workspace);
    if (now.layout == Layout::many_fixed && !cycle.geometry.on_device) {
        // Clusters ignore fixed edges, and regions keep them.
        workspace.load(chain_along(cycle, workspace.tour()));
        workspace.refine({.kind = RoundKind::seams, .regions = clusters, .search = plan});
        return false;
    }
    if (now.layout == Layout::scattered_groups && clusters > 1) {
        workspace.solve_groups(greedy_stretches(job, now, now.region_size()));
        return false;
    }
    const double radius = tuning::kContractionRadius[static_cast<std::size_t>(goal.effort)];
    // The named neighbourhoods have no ascent, and must find what they do by themselves.
    if (now.cities > tuning::kContractionBeyond && plan.ascent_steps > 0 &&
        workspace.contract(radius)) {
        solve_representatives(job, cycle, goal, workspace);
        const int stretch = now.backend.is_wide ? tuning::kDeviceStretch : now.region_size();
        workspace.expand(greedy_stretches(job, now, stretch));
        return true;
    }
    workspace.solve_clusters(clusters, plan, now.cities > tuning::kPatchesBeyond);
    job.begin("merge");
    workspace.merge();
    return false;
}

}  // namespace gputsp::detail
