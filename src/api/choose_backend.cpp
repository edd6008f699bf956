#include "api/choose_backend.hpp"

#include "api/single_route.hpp"
#include "api/solve_problem.hpp"
#include "pipeline/budget.hpp"

namespace gputsp::detail {
namespace {

/// What each city takes: for its first tour, for each of its kicks, and for each member of a
/// population of 1,000 cities.
struct Prices {
    double first, kick, gene;

    [[nodiscard]] double of(const Demand& demand) const {
        const double region = std::min<double>(demand.cities, tuning::kEvolutionRegion);
        return first + kick * demand.kicks +
               gene * demand.population * std::pow(region / 1000, tuning::kGeneCostPower);
    }
};

/// Seconds of one core, as measured, and the cores of the machine that a card must beat.
constexpr Prices kCoreSeconds{8e-6, 6e-5, 7e-6};
constexpr int kCores = 4;
/// Warp instructions, as simulated: of all warps for each city, and of the busiest.
constexpr Prices kWork{12'000, 150'000, 13'000};
constexpr double kFirstSpan = 3e6;
constexpr double kSpanPerKick = 6e6;
constexpr double kSpanPerEvolvedCity = 8000;

constexpr double kCyclesPerInstruction = 10;
constexpr int kSharedBytesPerWarp = 12 << 10;
constexpr int kMostWarpsPerMultiprocessor = 12;
constexpr double kStartUpSeconds = 0.3;
constexpr double kMargin = 2;

double seconds_on(const Card& card, const Demand& demand) {
    const int warps = card.multiprocessors * std::min(kMostWarpsPerMultiprocessor,
                                                      card.shared_bytes / kSharedBytesPerWarp);
    const double evolved =
        demand.population > 0 ? std::min<double>(demand.cities, tuning::kLargestEvolution) : 0;
    const double span = kFirstSpan + kSpanPerKick * demand.kicks + kSpanPerEvolvedCity * evolved;
    return std::max(span, demand.cities * kWork.of(demand) / warps) * kCyclesPerInstruction /
           card.hertz;
}

}  // namespace

Demand demand_of(const ProblemData& problem, const Options& options) {
    // A matrix has to be copied, and is read at random.
    if (problem.has_fleet() || !is_default_pipeline(options) || options.compute_lower_bound ||
        options.candidates == Candidates::alpha || problem.geometry().metric == Metric::matrix)
        return {};
    const Situation situation{goal_of(options), problem.size(), {.is_wide = true}, 1};
    Demand demand{.cities = static_cast<double>(problem.size()),
                  .seconds = options.time_limit.value_or(Deadline::kNever)};
    const bool may_evolve = options.solver == Solver::automatic || options.solver == Solver::eax;
    if (may_evolve && !situation.goal.open_ended) demand.population = planned_population(situation);
    if (demand.population == 0) demand.kicks = planned_kicks(situation);
    // A limit is filled, unless a target ends the run at some time that nobody knows.
    if (options.time_limit && !options.target_length)
        demand.kicks = demand.seconds * kCores / demand.cities / kCoreSeconds.kick;
    return demand;
}

Demand demand_of(std::span<const Problem> problems, const Options& options) {
    Demand demand{.seconds = options.time_limit.value_or(Deadline::kNever)};
    double kicks = 0;
    for (const Problem& problem : problems) {
        if (problem.size() < tuning::kLeastBatchMember) continue;
        if (!fits_batch(ProblemData::of(problem), options)) return {};
        const SearchPlan plan = batch_member_plan(options, problem.size(), {true});
        demand.cities += problem.size();
        // Small populations are priced as the kicks that take as long.
        kicks += problem.size() * (plan.kicks_per_city * (1.0 + plan.population) +
                                   plan.population / tuning::kMembersForEachKick);
    }
    demand.kicks = kicks / std::max(1.0, demand.cities);
    return demand;
}

bool is_clearly_ahead(const Card& card, const Demand& demand) {
    const double on_cores = demand.cities * kCoreSeconds.of(demand) / kCores;
    return demand.seconds > 2 * kMargin * kStartUpSeconds &&
           kMargin * (kStartUpSeconds + seconds_on(card, demand)) < on_cores;
}

}  // namespace gputsp::detail
