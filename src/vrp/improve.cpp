// The search for several salesmen alternates two things: annealing moves stops between the routes,
// and the batch engine polishes each route by itself. phases.hpp says how much of each.
//
// Invariant: the pool is in order of merit, and its best is never dropped.
// Source: this library's own.
#include "vrp/improve.hpp"

#include "base/parallel.hpp"
#include "methods/solve/solvers.hpp"
#include "vrp/anneal.hpp"
#include "vrp/follow_links.hpp"
#include "vrp/phases.hpp"
#include "vrp/recombine.hpp"
#include "vrp/repair.hpp"
#include "vrp/tuning.hpp"

namespace gputsp::detail {
namespace {

/// The iterations for each customer that an annealing run from the top temperature needs.
constexpr double kFullRun = 30;
/// The iterations for each customer that a run needs to move long edges.
constexpr double kBoldRun = 100;
/// While the routes break a limit, an effort is spent so many times, each longer than the last.
constexpr int kAttempts = 2;

bool is_any_packed(const FleetProblem& fleet, std::span<const Routes> starts) {
    return std::ranges::any_of(starts,
                               [&](const Routes& routes) { return fleet.is_packed(routes); });
}

class Improver {
public:
    Improver(const Job& job, const FleetProblem& fleet, std::span<const Routes> starts,
             const Goal& goal)
        : job_(job),
          fleet_(fleet),
          goal_(goal),
          network_(fleet, fleet.is_rich || is_any_packed(fleet, starts), job.deadline),
          // So few jobs would leave a GPU idle.
          sweeper_(job.host, network_, job.deadline),
          customers_(network_.customers()),
          random_(job.seed) {
        for (const Routes& routes : starts)
            admit(routes.empty() ? construct(sweeper_, random_.bits()) : sweeper_.measure(routes));
        if (fleet.is_rich) network_.set_packed(fleet.is_packed(best_routes()));
    }

    [[nodiscard]] Routes best_routes() const { return routes_of(network_, pool_[0].plan); }

    Routes run() {
        double iterations = planned_iterations(goal_.effort, fleet_, network_.is_packed());
        int attempt = 0;
        do {
            // With a target or a violation, the budget grows step by step. With only a limit, it is
            // all spent at once.
            const int busy =
                network_.is_packed() || customers_ > kLargestWhole ? thread_count() : 2;
            const double affordable = job_.deadline.remaining() * kIterationsPerSecond * busy / 2;
            const bool is_stepwise = goal_.target || (is_infeasible() && attempt == 0);
            const bool fills_limit =
                job_.deadline.has_limit() && (!is_stepwise || 2 * iterations > affordable);
            spend(fills_limit ? affordable : iterations, fills_limit, attempt++);
            iterations *= 3;
        } while ((goal_.open_ended || (is_infeasible() && attempt < kAttempts)) && !is_done());
        if (!fleet_.is_rich) return best_routes();
        // Nothing else could tell that such routes break a limit.
        const Plan& best = pool_[0].plan;
        return routes_of(network_, without_routes(network_, best, [&](int route) {
                             return best.routes[route].assessment.violation > 0;
                         }));
    }

private:
    struct Entry {
        Score score;
        Plan plan;
    };

    [[nodiscard]] bool is_infeasible() const { return pool_[0].score.violation > 0; }
    [[nodiscard]] bool is_done() const {
        return pool_[0].score.meets(goal_.target.value_or(-1)) || job_.deadline.has_passed();
    }

    [[nodiscard]] Allowance allowance(double iterations, bool by_clock, double share) const {
        return {share * iterations,
                by_clock ? share * job_.deadline.remaining() : Deadline::kNever};
    }

    void admit(Plan plan) {
        const Score score = score_of(network_, plan);
        const auto place = std::ranges::find_if(
            pool_, [&](const Entry& entry) { return is_better(score, entry.score); });
        if (place == pool_.begin() || place[-1].score != score)
            pool_.insert(place, {score, std::move(plan)});
        if (pool_[0].score.violation > 0) return;
        job_.report(pool_[0].score.total);
        if (fleet_.offer) fleet_.offer([&] { return best_routes(); });
    }

    /// Each route by itself, as a tour. That goes by length alone, so it may be worse.
    [[nodiscard]] Plan polished(const Plan& plan, SearchPlan search) {
        if (has_clock(*fleet_.given) || !fleet_.given->shipments.empty()) return plan;
        search.moves = moves_of(goal_.solver);
        search.seed = random_.bits();
        Routes routes = routes_of(network_, plan);
        fleet_.reorder(routes, [&](Lists& paths) {
            polish_parts(job_, fleet_.geometry, paths, true, search);
        });
        return sweeper_.measure(routes);
    }

    void spend(double iterations, bool by_clock, int attempt) {
        phases_ = network_.is_packed() ? packed_phases(customers_, pool_[0].plan.stops.count(),
                                                       iterations, by_clock ? thread_count() : 0)
                                       : loose_phases(fleet_.objective, customers_);
        seek_feasible(iterations, by_clock, attempt);
        if (fleet_.objective == Objective::min_vehicles && !is_infeasible())
            admit(drop_vehicles(sweeper_, pool_[0].plan, phases_[0],
                                allowance(iterations, by_clock, tuning::kFewerVehiclesShare),
                                random_.bits()));
        run_phases(iterations, by_clock);
    }

    /// The phases mend most violations by themselves, and keep the routes short meanwhile. So the
    /// means that do not keep them short wait for a second attempt.
    void seek_feasible(double iterations, bool by_clock, int attempt) {
        if (is_infeasible() && attempt == 0 && !fleet_.is_rich &&
            fleet_.geometry.matrix.has_missing) {
            if (const Routes routes = follow_links(fleet_, job_.deadline, random_.bits());
                !routes.empty())
                admit(sweeper_.measure(routes));
        }
        constexpr double kShare = 0.4;
        const Plan violating = pool_[0].plan;
        if (is_infeasible() && (attempt > 0 || fleet_.is_rich))
            admit(serve_all(sweeper_, violating, phases_[0],
                            allowance(iterations, by_clock, kShare), random_.bits()));
        if (is_infeasible() && attempt > 0)
            admit(repair(sweeper_, violating, allowance(iterations, by_clock, kShare),
                         random_.bits()));
    }

    void run_phases(double iterations, bool by_clock) {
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
            std::vector<const Plan*> starts(phase.chains);
            for (int chain = 0; chain < phase.chains; ++chain)
                starts[chain] =
                    &pool_[chain % std::min<std::size_t>(phase.parents, pool_.size())].plan;
            const std::vector<Plan> results = anneal(sweeper_, starts,
                                                     {.iterations = each,
                                                      .seconds = seconds,
                                                      .heat = temperature,
                                                      .boldness = boldness,
                                                      .parts = phase.parts,
                                                      .is_partly_lenient = phase.is_partly_lenient,
                                                      .meetings = phase.meetings,
                                                      .target = goal_.target.value_or(-1),
                                                      .seed = random_.bits()})
                                                  .plans;
            take(results, std::min(1.0, depth * phase.polish));
            pool_.resize(std::min<std::size_t>(pool_.size(), phase.chains == 1 ? 1 : 4));
        }
        finish(depth);
    }

    /// Polishes long routes with so many kicks for each stop. Short ones are as good as that
    /// would make them, but each plan may have some that the best one lacks.
    void take(const std::vector<Plan>& results, double kicks) {
        if (!network_.is_packed()) {
            for (const Plan& plan : results) {
                if (fleet_.is_rich) admit(plan);
                admit(polished(plan, {.kicks_per_city = static_cast<float>(kicks)}));
            }
            return;
        }
        for (const Plan& plan : results) admit(plan);
        Plan best = pool_[0].plan;
        for (const Plan& plan : results) {
            if (!fleet_.balances()) best = recombine(network_, best, plan);
        }
        admit(polished(best, {}));
    }

    void finish(double depth) {
        const int population = finishing_population(fleet_.objective, depth);
        if (is_done() || network_.is_packed() || population == 0 ||
            moves_of(goal_.solver) != Moves::lin_kernighan)
            return;
        const Plan plan = polished(pool_[0].plan, {.population = population});
        admit(anneal(sweeper_, std::array{&plan},
                     {.iterations = 20.0 * customers_,
                      .heat = 0.01,
                      .parts = phases_[0].parts,
                      .seed = random_.bits()})
                  .plans[0]);
    }

    const Job& job_;
    const FleetProblem& fleet_;
    const Goal& goal_;
    NetworkTables network_;
    Sweeper sweeper_;
    int customers_;
    std::vector<Phase> phases_;
    Random random_;
    std::vector<Entry> pool_;  ///< The best first.
};

}  // namespace

Routes improve_routes(const Job& job, const FleetProblem& fleet, const std::vector<Routes>& starts,
                      const Goal& goal) {
    if (job.deadline.has_passed() && !fleet.is_rich) return fleet.best_of(starts);
    return Improver(job, fleet, starts, goal).run();
}

Routes best_start(const Job& job, const FleetProblem& fleet, const std::vector<Routes>& starts) {
    return fleet.is_rich ? Improver(job, fleet, starts, {}).best_routes() : fleet.best_of(starts);
}

}  // namespace gputsp::detail
