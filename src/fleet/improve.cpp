// The search for several salesmen alternates two things: annealing moves stops between the routes,
// and the batch engine polishes each route by itself. Which routes lie where is settled early in a
// cooling and decides most, so a small problem first tries several short, hot ones, and then spends
// the rest on the best of them.
#include "fleet/improve.hpp"

#include "base/parallel.hpp"
#include "fleet/anneal.hpp"
#include "methods/solve/solvers.hpp"

namespace gputsp::detail {
namespace {

/// The iterations for each customer that a cooling from full heat needs.
constexpr double kFullCooling = 1000;
/// A typical core's pace. It only guides the choice of temperatures under a time limit.
constexpr double kIterationsPerSecond = 250'000;

class Improver {
public:
    Improver(const Job& job, const Crew& crew, std::vector<Routes> starts, const Goal& goal)
        : job_(job),
          crew_(crew),
          goal_(goal),
          network_(crew, job.stop),
          customers_(network_.customers()),
          random_(job.seed) {
        for (Routes& routes : starts) admit(std::move(routes));
    }

    Routes run() {
        const double per_customer = std::array{3.0, 15.0, 300.0}[static_cast<int>(goal_.effort)];
        // Small problems get more than their share, since that takes no time.
        double iterations =
            per_customer *
            std::max<double>(customers_, std::clamp(30.0 * customers_, 1000.0, 4000.0));
        do {
            // With a target, the budget grows step by step. With only a limit, it is all spent at
            // once.
            const double affordable =
                job_.stop.remaining() * kIterationsPerSecond * (is_large() ? thread_count() : 1);
            const bool fills_limit =
                job_.stop.has_limit() && (!goal_.target || 2 * iterations > affordable);
            campaign(fills_limit ? affordable : iterations, fills_limit);
            iterations *= 3;
        } while (goal_.until_stopped && !is_done());
        return std::move(pool_[0].routes);
    }

private:
    struct Entry {
        Crew::Score score;
        Routes routes;
    };

    /// A step of a campaign: how many coolings, from how many of the best routes, and its share of
    /// the budget.
    struct Phase {
        int walkers, parents;
        double share, heat;
    };

    [[nodiscard]] bool is_large() const { return customers_ > kLargestDistrict; }
    [[nodiscard]] bool is_done() const {
        return pool_[0].score.first <= goal_.target.value_or(-1) || job_.stop.requested();
    }

    void admit(Routes routes) {
        const Crew::Score score = crew_.score(routes);
        const auto place = std::ranges::find_if(
            pool_, [&](const Entry& entry) { return is_better(score, entry.score); });
        if (place == pool_.begin() || place[-1].score != score)
            pool_.insert(place, {score, std::move(routes)});
        job_.report(pool_[0].score.second);
    }

    void polish(Routes& routes, SearchPlan plan) {
        plan.moves = moves_of(goal_.solver);
        plan.seed = random_.bits();
        crew_.reorder(routes,
                      [&](Lists& paths) { polish_parts(job_, crew_.geometry, paths, true, plan); });
    }

    void campaign(double iterations, bool by_clock) {
        const double seconds = by_clock ? job_.stop.remaining() : Stop::kNever;
        const double depth = iterations / customers_;
        std::vector<Phase> phases;
        if (is_large()) {
            phases = {{1, 1, 0.25, 1}, {1, 1, 0.25, 0.7}, {1, 1, 0.15, 0.4}};
        } else if (crew_.objective == Objective::min_sum && customers_ > 500) {
            phases = {{2, 2, 0.3, 0.3}, {2, 1, 0.2, 0.2}};
        } else {
            phases = {{8, 2, 0.35, 1.5}, {4, 4, 0.25, 0.6}, {2, 2, 0.25, 0.4}, {2, 1, 0.05, 0.1}};
        }
        for (const Phase& phase : phases) {
            if (is_done()) return;
            const double each = iterations * phase.share * (is_large() ? 1 : 2) / phase.walkers;
            // A cooling must have the time to mend what its heat breaks.
            const double heat =
                phase.heat * std::clamp(std::sqrt(each / customers_ / kFullCooling), 0.05, 1.0);
            const int turns = ceil_div(phase.walkers, thread_count());
            std::vector<Routes> results(phase.walkers);
            const std::uint64_t seed = random_.bits();
            parallel_tasks(phase.walkers, [&](int walker) {
                const Cooling cooling{by_clock ? Stop::kNever : each, seconds * phase.share / turns,
                                      heat, goal_.target.value_or(-1), derive_seed(seed, walker)};
                results[walker] = anneal(
                    network_,
                    pool_[walker % std::min<std::size_t>(phase.parents, pool_.size())].routes,
                    cooling, job_.stop);
            });
            for (Routes& routes : results) {
                polish(routes, {.kicks_per_city = static_cast<float>(
                                    std::min(1.0, depth / (is_large() ? 300 : 3000)))});
                admit(std::move(routes));
            }
            pool_.resize(std::min<std::size_t>(pool_.size(), is_large() ? 1 : 4));
        }
        finish(depth);
    }

    /// Brings each of the best routes near to its own optimum, if the budget is deep enough for
    /// that.
    void finish(double depth) {
        const int population = static_cast<int>(
            std::min(100.0, depth / (crew_.objective == Objective::min_sum ? 15 : 60)));
        if (is_done() || population < 10 || moves_of(goal_.solver) != Moves::lin_kernighan) return;
        Routes routes = pool_[0].routes;
        polish(routes, {.population = population});
        admit(anneal(network_, routes,
                     {.iterations = 20.0 * customers_, .heat = 0.01, .seed = random_.bits()},
                     job_.stop));
    }

    const Job& job_;
    const Crew& crew_;
    const Goal& goal_;
    Network network_;
    int customers_;
    Random random_;
    std::vector<Entry> pool_;  ///< The best first.
};

}  // namespace

Routes improve_routes(const Job& job, const Crew& crew, std::vector<Routes> starts,
                      const Goal& goal) {
    if (job.stop.requested())
        return std::ranges::min(starts, {},
                                [&](const Routes& routes) { return crew.score(routes); });
    return Improver(job, crew, std::move(starts), goal).run();
}

}  // namespace gputsp::detail
