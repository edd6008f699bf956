#include "tsp/make_round.hpp"

#include "tsp/budget.hpp"

namespace gputsp::detail {

namespace {

/// Whether one evolution follows the seams at once. It keeps little of the tour before it, so that
/// is made in many small regions, and its ascent is done there too, where the cores can share it.
bool evolves_at_once(const Situation& situation) {
    return situation.layout == Layout::plain && !situation.has_three_axes &&
           !situation.backend.is_wide && !situation.goal.open_ended &&
           situation.evolution_regions() == 1 && planned_population(situation) > 0;
}

/// Borders cost little where the tour's course is set already, or will be found anew.
int least_region(const Situation& situation) {
    // The way to a target is up to a fifth longer in smaller regions.
    if (situation.layout != Layout::plain || situation.goal.target) return situation.region_size();
    if (evolves_at_once(situation)) return tuning::kSmallRegion;
    return situation.goal.has_course ? tuning::kLeastRegionOnCourse : tuning::kLeastRegion;
}

}  // namespace

int count_clusters(const Situation& situation) {
    const int least = evolves_at_once(situation) ? tuning::kSmallRegion : situation.cluster_size();
    return situation.regions(situation.cities, situation.cluster_size(), least);
}

bool is_pressed(const Situation& situation, double seconds_spent, double seconds_left) {
    return situation.goal.is_late || seconds_left < tuning::kFirstSearchTimeFactor * seconds_spent;
}

SearchPlan first_search(const Situation& situation, double seconds_spent, double seconds_left) {
    const double haste = is_pressed(situation, seconds_spent, seconds_left)
                             ? 1
                             : situation.haste(tuning::kDepthFades);
    SearchPlan plan = situation.descent(tuning::kShallowClusterDepth, haste);
    plan.construct = true;
    if (!situation.goal.fixed_plan) plan.depth = std::min(plan.depth, tuning::kClusterDepth);
    // A greedy tour of every cluster is worth more than a search of some.
    if (seconds_left < seconds_spent) plan.moves = Moves::none;
    // Potentials would change what the named neighbourhoods find.
    if (plan.moves == Moves::lin_kernighan && !situation.goal.fixed_plan) {
        const int full =
            situation.backend.is_wide ? tuning::kDeviceAscentSteps : tuning::kAscentSteps;
        plan.ascent_steps =
            static_cast<int>(std::lround(std::lerp(full, tuning::kShortAscentSteps, haste)));
    }
    return plan;
}

Round seam_round(const Situation& situation) {
    SearchPlan search =
        situation.descent(tuning::kShallowSeamDepth, situation.haste(tuning::kDepthFades));
    if (situation.backend.is_wide && !situation.goal.fixed_plan)
        search.depth = std::min(search.depth, tuning::kClusterDepth);
    if (evolves_at_once(situation)) search.ascent_steps = tuning::kEvolutionAscentSteps;
    return {.kind = RoundKind::seams,
            .regions = situation.regions(situation.cities, situation.region_size(),
                                         least_region(situation)),
            .search = search};
}

Round kick_round(const Situation& situation, RoundKind kind, double step, double kicks_made) {
    int region_size = situation.region_size();
    for (const double kicks : situation.backend.is_wide ? tuning::kDeviceRegionsDoubleAfter
                                                        : tuning::kRegionsDoubleAfter)
        region_size *= kicks_made < kicks ? 1 : 2;
    const bool is_coarse = kind == RoundKind::coarse;
    Round round{.kind = kind, .thinning = is_coarse ? tuning::kCoarseThinning : 1};
    const bool may_shrink = kicks_made < tuning::kSmallRegionsUntil ||
                            (situation.goal.has_course && !situation.goal.open_ended);
    int least = may_shrink ? least_region(situation) : region_size;
    if (is_coarse) least = situation.goal.open_ended ? region_size : tuning::kLeastCoarseRegion;
    round.regions = situation.regions(situation.cities / round.thinning, region_size, least);

    SearchPlan& search = round.search;
    search.is_draft = true;
    share_out_kicks(step * (is_coarse ? situation.coarse_kick_factor() : 1), round.regions,
                    situation.backend, search);
    // The last round still searches its seams, so it fades with its kicks.
    search.depth = situation.depth(1, situation.haste(tuning::kKicksFade));
    if (situation.has_three_axes) {
        search.reach = tuning::kSpaceReach;
        search.depth = std::min(search.depth, tuning::kSpaceDepth);
    } else if (kicks_made > tuning::kKicksGoFarAfter) {
        search.reach = tuning::kFarReach;
        search.depth = kMostSteps;
    }
    return round;
}

Round evolution_round(const Situation& situation, int population, double seconds_left) {
    const int regions = situation.evolution_regions();
    const double seconds = seconds_left * (regions == 1 ? 1 : tuning::kRegionsDeadlineShare);
    Round round{
        .kind = RoundKind::evolution,
        .regions = regions,
        .search = {.depth = situation.is_two_node ? tuning::kDirectedMemberDepth : kMostSteps,
                   .population = population,
                   .seconds = seconds / situation.evolution_turns(regions)},
        .enough = situation.goal.target.value_or(0)};
    if (!situation.backend.is_wide) {
        if (!evolves_at_once(situation)) round.search.ascent_steps = tuning::kEvolutionAscentSteps;
        round.search.kicks_per_city =
            static_cast<float>(tuning::kMemberKicks.over(situation.cities));
    }
    return round;
}

Round band_round(const Situation& situation, const Round& evolution, double seconds_left) {
    const int regions =
        count_regions(situation.cities / tuning::kBandThinning, tuning::kEvolutionRegion);
    Round round{.kind = RoundKind::band,
                .regions = regions,
                .thinning = tuning::kBandThinning,
                .borders = {evolution.regions, evolution.search.seed},
                .search = evolution.search};
    round.search.seconds = seconds_left / situation.evolution_turns(regions);
    return round;
}

}  // namespace gputsp::detail
