#include "tsp/make_round.hpp"

#include "tsp/budget.hpp"

namespace gputsp::detail {

SearchPlan first_search(const Situation& situation, double seconds_spent, double seconds_left) {
    const bool is_pressed = seconds_left < tuning::kFirstSearchTimeFactor * seconds_spent;
    const double haste = is_pressed ? 1 : situation.haste(tuning::kDepthFades);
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
    return {.kind = RoundKind::seams,
            .regions = count_regions(situation.cities, situation.region_size()),
            .search = search};
}

Round kick_round(const Situation& situation, RoundKind kind, double step, double kicks_made) {
    int region_size = situation.region_size();
    for (const double kicks : situation.backend.is_wide ? tuning::kDeviceRegionsDoubleAfter
                                                        : tuning::kRegionsDoubleAfter)
        region_size *= kicks_made < kicks ? 1 : 2;
    const bool is_coarse = kind == RoundKind::coarse;
    Round round{.kind = kind, .thinning = is_coarse ? tuning::kCoarseThinning : 1};
    round.regions = count_regions(situation.cities / round.thinning, region_size);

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
        round.search.ascent_steps = tuning::kEvolutionAscentSteps;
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
