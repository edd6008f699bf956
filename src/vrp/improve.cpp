// The search for several salesmen alternates two things: annealing moves stops between the routes,
// and the batch engine polishes each route by itself. phases.hpp says how much of each.
//
// Invariant: the pool is in order of merit, and its best is never dropped.
// Source: this library's own.
#include "vrp/improve.hpp"

#include "base/parallel.hpp"
#include "methods/solve/solvers.hpp"
#include "vrp/anneal.hpp"
#include "vrp/phases.hpp"

namespace gputsp::detail {
namespace {

/// The iterations for each customer that an annealing run from the top temperature needs.
constexpr double kFullRun = 30;
/// The iterations for each customer that a run needs to move long edges.
constexpr double kBoldRun = 100;
/// While the routes break a limit, an effort is spent so many times, each longer than the last.
constexpr int kAttempts = 2;

class Improver {
public:
    Improver(const Job& job, const FleetProblem& fleet, std::vector<Routes> starts,
             const Goal& goal)
        : job_(job),
          fleet_(fleet),
          goal_(goal),
          network_(fleet, starts, job.deadline),
          customers_(network_.customers()),
          phases_(plan_phases(fleet.objective, customers_, network_.is_packed())),
          random_(job.seed) {
        for (Routes& routes : starts) admit(std::move(routes));
    }

    Routes run() {
        double iterations = planned_iterations(goal_.effort, customers_, network_.is_packed());
        int attempts = 0;
        do {
            // With a target, the budget grows step by step. With only a limit, it is all spent at
            // once.
            const double affordable = job_.deadline.remaining() * kIterationsPerSecond *
                                      (is_large() ? thread_count() : 1);
            const bool fills_limit =
                job_.deadline.has_limit() && (!goal_.target || 2 * iterations > affordable);
            spend(fills_limit ? affordable : iterations, fills_limit);
            iterations *= 3;
        } while ((goal_.open_ended || (breaks_limits() && ++attempts < kAttempts)) && !is_done());
        return std::move(pool_[0].routes);
    }

private:
    struct Entry {
        Score score;
        Routes routes;
    };

    [[nodiscard]] bool is_large() const { return phases_[0].chains == 1; }
    [[nodiscard]] bool breaks_limits() const {
        return fleet_.has_limits && pool_[0].score.violation > 0;
    }
    [[nodiscard]] bool is_done() const {
        return pool_[0].score.meets(goal_.target.value_or(-1)) || job_.deadline.has_passed();
    }

    void admit(Routes routes) {
        const Score score = fleet_.score(routes);
        const auto place = std::ranges::find_if(
            pool_, [&](const Entry& entry) { return is_better(score, entry.score); });
        if (place == pool_.begin() || place[-1].score != score)
            pool_.insert(place, {score, std::move(routes)});
        if (pool_[0].score.violation > 0) return;
        job_.report(pool_[0].score.total);
        if (fleet_.offer) fleet_.offer([&] { return pool_[0].routes; });
    }

    void polish(Routes& routes, SearchPlan plan) {
        plan.moves = moves_of(goal_.solver);
        plan.seed = random_.bits();
        fleet_.reorder(
            routes, [&](Lists& paths) { polish_parts(job_, fleet_.geometry, paths, true, plan); });
    }

    void spend(double iterations, bool by_clock) {
        const double depth = iterations / customers_;
        double share_left = total_share(fleet_.objective, phases_, network_.is_packed());
        for (const Phase& phase : phases_) {
            if (is_done()) return;
            const double seconds =
                by_clock ? job_.deadline.remaining() * phase.share / share_left : Deadline::kNever;
            share_left -= phase.share;
            const double each = phase.iterations_of_each(iterations);
            // An annealing run must have the time to repair what its hot start breaks.
            const double temperature =
                phase.temperature * std::clamp(std::sqrt(each / customers_ / kFullRun), 0.05, 1.0);
            const double boldness = phase.boldness * std::min(1.0, each / customers_ / kBoldRun);
            const int turns = ceil_div(phase.chains, thread_count());
            std::vector<Routes> results(phase.chains);
            const std::uint64_t seed = random_.bits();
            parallel_tasks(phase.chains, [&](int chain) {
                const AnnealingRun annealing{
                    .iterations = each,
                    .seconds = seconds / turns,
                    .temperature = temperature,
                    .boldness = boldness,
                    .largest_subproblem = phase.largest_subproblem,
                    .is_lenient = chain % 2 == 1 && phase.is_partly_lenient,
                    .target = goal_.target.value_or(-1),
                    .seed = derive_seed(seed, chain),
                    .makes_offers = chain == 0 && fleet_.offer};
                results[chain] =
                    anneal(network_,
                           pool_[chain % std::min<std::size_t>(phase.parents, pool_.size())].routes,
                           annealing, job_.deadline);
            });
            for (Routes& routes : results) {
                polish(routes,
                       {.kicks_per_city = static_cast<float>(std::min(1.0, depth * phase.polish))});
                admit(std::move(routes));
            }
            pool_.resize(std::min<std::size_t>(pool_.size(), is_large() ? 1 : 4));
        }
        finish(depth);
    }

    void finish(double depth) {
        const int population = finishing_population(fleet_.objective, depth);
        if (is_done() || network_.is_packed() || population == 0 ||
            moves_of(goal_.solver) != Moves::lin_kernighan)
            return;
        Routes routes = pool_[0].routes;
        polish(routes, {.population = population});
        admit(anneal(network_, routes,
                     {.iterations = 20.0 * customers_,
                      .temperature = 0.01,
                      .largest_subproblem = phases_[0].largest_subproblem,
                      .seed = random_.bits()},
                     job_.deadline));
    }

    const Job& job_;
    const FleetProblem& fleet_;
    const Goal& goal_;
    Network network_;
    int customers_;
    std::vector<Phase> phases_;
    Random random_;
    std::vector<Entry> pool_;  ///< The best first.
};

}  // namespace

Routes improve_routes(const Job& job, const FleetProblem& fleet, std::vector<Routes> starts,
                      const Goal& goal) {
    if (job.deadline.has_passed()) return fleet.best_of(starts);
    return Improver(job, fleet, std::move(starts), goal).run();
}

}  // namespace gputsp::detail
