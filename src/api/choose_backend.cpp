#include "api/choose_backend.hpp"

#include "api/single_route.hpp"
#include "api/solve_problem.hpp"
#include "tsp/budget.hpp"

namespace gputsp::detail {
namespace {

/// What each city takes: for its first tour, for each of its kicks, and for each member of a
/// population of 1,000 cities.
struct Prices {
    double first, kick, gene;

    [[nodiscard]] double of(double cities, Search search) const {
        const double region = std::min<double>(cities, tuning::kEvolutionRegion);
        return cities *
               (first + kick * search.kicks +
                gene * search.population * std::pow(region / 1000, tuning::kGeneCostPower));
    }
};

/// Seconds of one core, as measured, and the share of them that more cores do not shorten.
constexpr Prices kCoreSeconds{4.5e-6, 6.5e-5, 4e-6};
constexpr double kSerialShare = 0.06;
/// Warp instructions, as simulated: of all warps for each city, and of the busiest.
constexpr Prices kWork{11'000, 100'000, 11'000};
constexpr double kFirstSpan = 2e6;
constexpr double kSpanPerKick = 6e6;
constexpr double kSpanPerEvolvedCity = 2500;

constexpr double kCyclesPerInstruction = 10;
constexpr int kSharedBytesPerWarp = 12'800;
constexpr int kMostWarpsPerMultiprocessor = 16;
constexpr double kStartUpSeconds = 0.3;
constexpr double kMargin = 2;

double seconds_on(const Gpu& gpu, double cities, Search search) {
    const int warps = gpu.multiprocessors *
                      std::min(kMostWarpsPerMultiprocessor, gpu.shared_bytes / kSharedBytesPerWarp);
    const double evolved =
        search.population > 0 ? std::min<double>(cities, tuning::kLargestEvolution) : 0;
    const double span = kFirstSpan + kSpanPerKick * search.kicks + kSpanPerEvolvedCity * evolved;
    return std::max(span, kWork.of(cities, search) / warps) * kCyclesPerInstruction / gpu.hertz;
}

Search planned_search(const Options& options, int cities, BackendProfile backend) {
    const Situation situation{goal_of(options), cities, backend, 1};
    const bool may_evolve = options.solver == Solver::automatic || options.solver == Solver::eax;
    const int population =
        may_evolve && !situation.goal.open_ended ? planned_population(situation) : 0;
    return {population == 0 ? planned_kicks(situation) : 0, population};
}

/// Small populations are priced as the kicks that take as long.
double kicks_in_batch(const Options& options, int cities, BackendProfile backend) {
    const SearchPlan plan = batch_member_plan(options, cities, backend);
    return cities * (plan.kicks_per_city * (1.0 + plan.population) +
                     plan.population / tuning::kMembersForEachKick);
}

constexpr BackendProfile kHost{.is_wide = false};
constexpr BackendProfile kDevice{.is_wide = true};

}  // namespace

Demand demand_of(const ProblemData& problem, const Options& options) {
    // A matrix has to be copied, and is read at random.
    if (problem.has_fleet() || !is_default_pipeline(options) || options.compute_lower_bound ||
        options.candidates == Candidates::alpha || problem.geometry().metric == Metric::matrix)
        return {};
    const Search on_device = planned_search(options, problem.size(), kDevice);
    // A target ends the run at some time that nobody knows, but it asks the same of both.
    return {.cities = static_cast<double>(problem.size()),
            .on_host =
                options.target_length ? on_device : planned_search(options, problem.size(), kHost),
            .on_device = on_device,
            .seconds = options.time_limit.value_or(Deadline::kNever),
            .fills_limit = options.time_limit && !options.target_length};
}

Demand demand_of(std::span<const Problem> problems, const Options& options) {
    Demand demand{.seconds = options.time_limit.value_or(Deadline::kNever)};
    for (const Problem& problem : problems) {
        if (problem.size() < tuning::kLeastBatchMember) continue;
        if (!fits_batch(ProblemData::of(problem), options)) return {};
        demand.cities += problem.size();
        demand.on_host.kicks += kicks_in_batch(options, problem.size(), kHost);
        demand.on_device.kicks += kicks_in_batch(options, problem.size(), kDevice);
    }
    demand.on_host.kicks /= std::max(1.0, demand.cities);
    demand.on_device.kicks /= std::max(1.0, demand.cities);
    return demand;
}

bool is_clearly_ahead(const Gpu& gpu, int cores, const Demand& demand) {
    if (demand.cities == 0 || demand.seconds <= 2 * kMargin * kStartUpSeconds) return false;
    const double speedup = 1 / std::lerp(1.0 / cores, 1.0, kSerialShare);
    double on_cores = kCoreSeconds.of(demand.cities, demand.on_host) / speedup;
    Search search = demand.on_device;
    if (demand.fills_limit) {
        // The GPU must make the kicks that the cores would make in that time.
        search = {.kicks = demand.seconds * speedup / demand.cities / kCoreSeconds.kick};
        on_cores = kCoreSeconds.of(demand.cities, search) / speedup;
    }
    return kMargin * (kStartUpSeconds + seconds_on(gpu, demand.cities, search)) < on_cores;
}

}  // namespace gputsp::detail
