#include "pipeline/schedule.hpp"

#include <algorithm>
#include <cmath>

#include "base/parallel.hpp"
#include "base/random.hpp"

namespace gputsp::detail {
namespace {

constexpr int kThinning = 8;
constexpr int kBandThinning = 5;
constexpr int kShallowSeamDepth = 6;
constexpr int kWideReach = 60;
/// Keeps a population within 200 MB, and a generation well within a second.
constexpr int kMostGenes = 20'000'000;
constexpr int kLeastPopulation = 10;
constexpr int kMostPopulation = 1000;
constexpr int kLargestEvolution = 60'000;
constexpr int kEvolutionRegion = 25'000;
/// Up to here a small population beats kicks within the balanced effort's few seconds.
constexpr int kLargestBalancedEvolution = 25'000;
/// Kicks per city that make a tour's borders good enough for the regions' populations to inherit.
constexpr double kKicksBeforeRegions = 0.3;
/// Kicks per city that cost as much as the smallest evolution that beats them.
constexpr double kKicksWorthMaking = 2.5;

}  // namespace

int count_regions(int cities, int size) {
    const int count = ceil_div(cities, size);
    return count == 1 ? 1 : count + count % 2;
}

Schedule::Schedule(const Goal& goal, int cities, BackendProfile profile, const Deadline& deadline,
                   std::uint64_t seed)
    : goal_(goal),
      cities_(cities),
      profile_(profile),
      deadline_(deadline),
      seed_(seed),
      step_(profile.prefers_kicks ? 0.1 : std::clamp(200.0 / cities, 0.015, 1.0)),
      // A cautious fit to measurements. It serves only until the first evolution has been timed.
      seconds_per_member_(2e-6 * std::pow(cities / evolution_regions(), 0.25) * cities /
                          std::min(thread_count(), kLeastPopulation)) {}

std::optional<Round> Schedule::next(double length) {
    learn_from_last(length);
    const std::optional<Round> round = choose();
    if (!round) return std::nullopt;
    last_ = *round;
    last_.search.moves = moves_of(goal_.solver);
    last_.search.seed = derive_seed(seed_, rounds_++);
    last_start_ = deadline_.elapsed();
    return last_;
}

void Schedule::learn_from_last(double length) {
    const double gain = std::exchange(length_, length) - length;
    const SearchPlan& search = last_.search;
    if (search.population > 0 && !last_.borders) {
        population_ = std::max(population_, search.population);
        seconds_per_member_ = (deadline_.elapsed() - last_start_) / search.population;
    }
    if (search.kicks_per_city == 0) return;
    const double kicks = static_cast<double>(search.kicks_per_city) * search.replicas;
    if (last_.thinning > 1) {
        coarse_yield_ = gain * last_.thinning / kicks;
        return;
    }
    fine_yield_ = gain / kicks;
    // The excess falls about as the cube root of the kicks made. One round says little.
    excess_ = (std::max(0.0, excess_ - gain) + 3 * fine_yield_ * (kicks_ - kicks / 2)) / 2;
}

std::optional<Round> Schedule::choose() {
    if (rounds_ == 0) {  // The seams, before any kick.
        Round seams{.regions = count_regions(cities_, profile_.region_size)};
        if (searches_shallowly(goal_, cities_)) seams.search.depth = kShallowSeamDepth;
        return seams;
    }
    if (last_.search.population > 0 && last_.regions > 1 && !last_.borders) {
        const int regions = count_regions(cities_ / kBandThinning, kEvolutionRegion);
        return Round{
            .regions = regions,
            .thinning = kBandThinning,
            .borders = Borders{last_.regions, last_.search.seed},
            .search = {.population = last_.search.population,
                       .seconds = deadline_.remaining() / ceil_div(regions, thread_count())}};
    }
    if (const int population = next_population(); population > 0) {
        return Round{.regions = evolution_regions(),
                     .search = {.population = population, .seconds = evolution_seconds()},
                     .enough = goal_.target.value_or(0)};
    }
    if (goal_.open_ended || (population_ == 0 && kicks_ < kick_budget() - 1e-9))
        return kick_round();
    return std::nullopt;
}

/// In kicks per city.
double Schedule::kick_budget() const {
    // On the CPU, small problems get more kicks than their share, since those take no time. A
    // device has the lanes for more everywhere.
    if (goal_.effort == Effort::fast)
        return profile_.prefers_kicks               ? 0.2
               : searches_shallowly(goal_, cities_) ? 0
                                                    : std::min(0.3, 1500.0 / cities_);
    const double balanced = profile_.prefers_kicks ? 2 : std::clamp(50'000.0 / cities_, 0.5, 30.0);
    return goal_.effort == Effort::balanced ? balanced : 16 * balanced;
}

Round Schedule::kick_round() {
    // Outside stretches pin a region's tour, which matters more the better the tour is.
    const int size = profile_.region_size * (kicks_ < 0.3 ? 1 : kicks_ < 1.5 ? 2 : 4);
    const bool coarse = cities_ > 200 * kThinning && since_coarse_ > 0 &&
                        (coarse_yield_ > fine_yield_ || since_coarse_ >= 8 || rounds_ == 2);
    if (!goal_.open_ended) step_ = std::min(step_, kick_budget() - kicks_);
    Round round;
    // A device makes its joins on one thread, so it would be slow to merge the many small cycles.
    round.drops_bridges = rounds_ % 3 == 0 && !profile_.prefers_kicks;
    round.thinning = coarse ? kThinning : 1;
    round.regions = count_regions(cities_ / round.thinning, size);
    round.search.replicas = round.regions > 1 ? 1 : profile_.prefers_kicks ? 8 : 2;
    round.search.kicks_per_city =
        static_cast<float>(step_ * (coarse ? kThinning / 2 : 1) / round.search.replicas);
    // Near kicks are the cheapest while any kick gains. Later, only far ones and long moves still
    // do.
    if (kicks_ > 0.1) {
        round.search.reach = kWideReach;
        round.search.depth = kMostSteps;
    }
    since_coarse_ = coarse ? 0 : since_coarse_ + 1;
    if (!coarse) {
        kicks_ += step_;
        step_ = std::min(step_ * 1.3, std::max(0.15, 2000.0 / cities_));
    }
    return round;
}

int Schedule::evolution_regions() const {
    return cities_ <= kLargestEvolution ? 1 : count_regions(cities_, kEvolutionRegion);
}

/// The population of the next round, or 0 if it should be one of kicks.
int Schedule::next_population() const {
    if (goal_.solver != Solver::automatic && goal_.solver != Solver::eax) return 0;
    const bool is_whole = evolution_regions() == 1;
    if (!goal_.open_ended) {
        const bool is_ready =
            is_whole || kicks_ >= std::min(kKicksBeforeRegions, kick_budget() - 1e-9);
        return is_ready && population_ == 0 ? planned_population() : 0;
    }
    if (kicks_ < (is_whole && !goal_.target ? 0.1 : kKicksBeforeRegions)) return 0;
    // A target may be near, so populations grow step by step. Otherwise a small one only times the
    // large one that fills the limit.
    const int affordable = affordable_population();
    const bool needs_timing = population_ == 0 && affordable > 8 * kLeastPopulation;
    const int step = goal_.target   ? population_for_target()
                     : needs_timing ? kLeastPopulation
                                    : affordable;
    const int population = 2 * step < affordable ? step : affordable;
    return population >= kLeastPopulation ? population : 0;
}

/// The population that the effort alone asks for, or 0.
int Schedule::planned_population() const {
    if (goal_.effort == Effort::best) return std::clamp(3'000'000 / cities_, 24, 300);
    if (goal_.solver == Solver::eax) {
        return goal_.effort == Effort::fast ? kLeastPopulation
                                            : std::clamp(500'000 / cities_, 16, 150);
    }
    const bool pays = goal_.effort == Effort::balanced && cities_ <= kLargestBalancedEvolution &&
                      !profile_.prefers_kicks;
    return pays ? std::clamp(70'000 / cities_, 16, 70) : 0;
}

/// 0 while kicks are the quicker way to the target.
int Schedule::population_for_target() const {
    const double wanted = length_ - goal_.target.value_or(0);
    if (population_ > 0) {
        // Kicks gain again for a few rounds after an evolution, which is enough if it just missed.
        const bool is_near = last_.search.population > 0 || wanted < 3 * fine_yield_ * step_;
        return is_near ? 0 : 2 * population_;
    }
    if (goal_.solver != Solver::eax &&
        wanted < excess_ * (1 - std::cbrt(kicks_ / kKicksWorthMaking)))
        return 0;
    // What an evolution leaves of the excess is about inverse to its population.
    const double left = wanted < excess_ ? 1 - wanted / excess_ : 0;
    return static_cast<int>(6 / std::clamp(left, 0.25, 0.5));
}

/// The time for one region's evolution. The threads take the regions in turns, and the band round
/// gets a fifth of the time.
double Schedule::evolution_seconds() const {
    const int regions = evolution_regions();
    return deadline_.remaining() * (regions == 1 ? 1 : 0.8 / ceil_div(regions, thread_count()));
}

int Schedule::affordable_population() const {
    // Larger populations need a few more generations, and regions need a band round after them.
    const double share = evolution_regions() > 1 ? 0.65 : 0.8;
    return static_cast<int>(
        std::min<double>(std::min(kMostPopulation, kMostGenes / (cities_ / evolution_regions())),
                         share * deadline_.remaining() / seconds_per_member_));
}

}  // namespace gputsp::detail
