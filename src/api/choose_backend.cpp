#include "api/choose_backend.hpp"

#include "api/single_route.hpp"
#include "api/solve_problem.hpp"
#include "tsp/budget.hpp"

namespace gputsp::detail {
namespace {

/// What a city takes for each part of a `Search`.
struct Prices {
    double first_tour, kick, member;

    [[nodiscard]] double of(const Search& search) const {
        return first_tour * search.first_tour + kick * search.kicks + member * search.members;
    }
};

// These are fitted to the times of an H100 and its host's Xeon, in docs/benchmarks.md.

/// Seconds of one core, and the share of them that more cores do not shorten.
constexpr Prices kCoreSeconds{4e-6, 4e-5, 3.2e-6};
constexpr double kSerialShare = 0.02;
constexpr double kHastyFirstTour = 0.45;
/// Warp instructions: of all warps for each city, and of the busiest.
constexpr Prices kWork{11'000, 100'000, 11'000};
constexpr double kFirstSpan = 2e6;
constexpr double kSpanPerKick = 6e6;
constexpr double kSpanPerEvolvedCity = 2000;
/// For each instruction of a warp. On a full GPU, it shares the cache with many others.
constexpr double kLoneCycles = 8;
constexpr double kCrowdedCycles = 22;

constexpr int kSharedBytesPerWarp = 12'800;
constexpr int kMostWarpsPerMultiprocessor = 16;
constexpr double kStartUpSeconds = 0.3;
constexpr double kMargin = 2;

double speedup_on(int cores) { return 1 / std::lerp(1.0 / cores, 1.0, kSerialShare); }

Search search_of(int cities, double kicks, int population) {
    const double region = std::min(cities, tuning::kEvolutionRegion);
    return {.kicks = kicks,
            .members = population * std::pow(region / 1000, tuning::kGeneCostPower),
            .evolved = population > 0 ? std::min(cities, tuning::kLargestEvolution) : 0};
}

Search planned_search(const Options& options, int cities, BackendProfile backend) {
    const Situation situation{goal_of(options), cities, backend, 1};
    const bool may_evolve = options.solver == Solver::automatic || options.solver == Solver::eax;
    const int population =
        may_evolve && !situation.goal.open_ended ? planned_population(situation) : 0;
    Search search = search_of(cities, population == 0 ? planned_kicks(situation) : 0, population);
    search.first_tour = std::lerp(1, kHastyFirstTour, situation.haste(tuning::kDepthFades));
    return search;
}

/// Adds a batch's tour, which has this share of all its cities.
void add_member(const SearchPlan& plan, int cities, double share, Search& all) {
    const Search own =
        search_of(cities, plan.kicks_per_city * (1.0 + plan.population), plan.population);
    all.kicks += share * own.kicks;
    all.members += share * own.members;
    all.evolved = std::max(all.evolved, own.evolved);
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
    }
    for (const Problem& problem : problems) {
        const int size = problem.size();
        if (size < tuning::kLeastBatchMember) continue;
        const double share = size / demand.cities;
        add_member(batch_member_plan(options, size, kHost), size, share, demand.on_host);
        add_member(batch_member_plan(options, size, kDevice), size, share, demand.on_device);
    }
    return demand;
}

double seconds_on(int cores, double cities, const Search& search) {
    return cities * kCoreSeconds.of(search) / speedup_on(cores);
}

double seconds_on(const Gpu& gpu, double cities, const Search& search) {
    const int warps = gpu.multiprocessors *
                      std::min(kMostWarpsPerMultiprocessor, gpu.shared_bytes / kSharedBytesPerWarp);
    const double span =
        kFirstSpan + kSpanPerKick * search.kicks + kSpanPerEvolvedCity * search.evolved;
    return (kLoneCycles * span + kCrowdedCycles * cities * kWork.of(search) / warps) / gpu.hertz;
}

bool is_clearly_ahead(const Gpu& gpu, int cores, const Demand& demand) {
    if (demand.cities == 0 || demand.seconds <= 2 * kMargin * kStartUpSeconds) return false;
    Search on_host = demand.on_host;
    Search on_device = demand.on_device;
    if (demand.fills_limit) {
        // The GPU must make the kicks that the cores would make in that time.
        on_host = on_device = {.kicks = demand.seconds * speedup_on(cores) / demand.cities /
                                        kCoreSeconds.kick};
    }
    // A device makes more kicks for a shorter tour. They must fit the cores' time, with no margin.
    Search alike = on_device;
    alike.kicks = std::min(on_device.kicks, on_host.kicks);
    const double own = kStartUpSeconds + seconds_on(gpu, demand.cities, on_device);
    const double least = kStartUpSeconds + seconds_on(gpu, demand.cities, alike);
    return std::max(own, kMargin * least) < seconds_on(cores, demand.cities, on_host);
}

}  // namespace gputsp::detail
