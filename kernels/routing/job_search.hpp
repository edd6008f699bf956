// One job of the routing search: simulated annealing at one temperature, by ruin and recreate. With
// one short string that is a relocation, and with two an exchange. Long routes also get a pass of
// reversals and CROSS exchanges after each round.
//
// The first member of a team makes all changes and all random draws. The others help to load the
// job, and to list and price positions.
//
// Invariant: after each iteration, every request is on one route or in the pool.
// Source: Christiaens and Vanden Berghe, "Slack induction by string removals for vehicle routing
// problems".
#pragma once

#include "routing/cross_exchange.hpp"
#include "routing/recreate.hpp"

namespace gputsp::detail::routing {

template <class Model, class Team>
class JobSearch {
public:
    GPUTSP_INLINE JobSearch(Arena& memory, const SweepTask& task, const RoutingJob& job)
        : task_(task),
          job_(job),
          random_(job.seed),
          trial_(memory, task, job),
          pool_(memory, trial_),
          ruiner_(memory, trial_, pool_, random_),
          recreator_(memory, trial_, pool_, random_),
          exchanger_(memory, trial_, has_exchanges()) {}

    template <class IsLate>
    GPUTSP_INLINE void run(const IsLate& is_late) {
        trial_.template load<Team>(job_, task_.routes + job_.first_route);
        pool_.template load<Team>();
        recreator_.load();
        once<Team>([&] { keep_if_best(); });
        for (int round = 0; round < job_.rounds && trial_.stops() > 0 && !is_late(); ++round) {
            once<Team>([&] { ruiner_.survey(); });
            for (int i = 1; i <= job_.iterations && (i % 256 != 0 || !is_late()); ++i) iterate();
            if (has_exchanges() && !is_late())
                exchanger_.run(job_.temperature, derive_seed(job_.seed, round));
        }
        store<Team>(task_.items, task_.routes);
    }

private:
    /// Less is better, member by member.
    struct Record {
        double violation, objective, cost;
    };

    /// Few exchanges keep the limits of packed routes, and none knows of shipments.
    [[nodiscard]] GPUTSP_INLINE bool has_exchanges() const {
        return job_.rounds > 0 && !task_.network.style.is_packed && task_.network.roles.empty();
    }

    GPUTSP_INLINE void iterate() {
        double tolerance = 0;
        once<Team>([&] {
            trial_.begin();
            pool_.begin();
            ruiner_.ruin();
            tolerance = draw_tolerance(job_.temperature, random_);
        });
        const bool is_complete = recreator_.recreate(ruiner_.removal(), tolerance);
        once<Team>([&] {
            const double growth = is_complete ? trial_.final_growth() : HUGE_VAL;
            const bool is_kept = growth <= tolerance;
            if (!is_kept) trial_.undo();
            pool_.end(is_kept);
            if (is_kept && trial_.changes_vehicles()) ruiner_.count_vehicles();
            if (is_kept && growth < 0) keep_if_best();
        });
    }

    GPUTSP_HD void keep_if_best() {
        if (task_.best_items == nullptr) return;
        Record now{static_cast<double>(pool_.required()), 0, pool_.prizes()};
        for (int route = 0; route < trial_.routes(); ++route) {
            const auto& account = trial_.account(route);
            now.violation += account.violation + account.shortage;
            now.objective = greater(now.objective, job_.prices.softness > 0 ? account.peak : 0);
            now.cost += account.size() > 0 ? account.base : 0;
        }
        const bool is_better =
            now.violation != record_.violation   ? now.violation < record_.violation
            : now.objective != record_.objective ? now.objective < record_.objective
                                                 : now.cost < record_.cost;
        if (!is_better) return;
        record_ = now;
        store<SoloTeam>(task_.best_items, task_.best_routes);
    }

    template <class Writers>
    GPUTSP_HD void store(int* all_items, RouteSummary* all_routes) {
        int* const items = all_items + job_.first_item;
        const int served = trial_.template store<Writers>(items, all_routes + job_.first_route);
        const int unserved = Writers::from(0, pool_.size());
        share<Writers>(job_.items - served, [&](int i) {
            items[served + i] = i < unserved ? trial_.original(pool_.member(i)) : kNoNode;
        });
    }

    const SweepTask& task_;
    const RoutingJob& job_;
    Random random_;
    Trial<Model> trial_;
    Pool<Model> pool_;
    Ruiner<Model> ruiner_;
    Recreator<Model, Team> recreator_;
    CrossExchanger<Model, Team> exchanger_;
    Record record_{HUGE_VAL, HUGE_VAL, HUGE_VAL};
};

/// A sweep as work for teams; see base/executor.hpp.
template <class Model, class IsLate>
struct Sweeping {
    SweepTask task;
    IsLate is_late;

    [[nodiscard]] TeamBytes bytes() const {
        const RoutingJob largest{
            .items = task.most_items, .routes = task.most_routes, .rounds = task.most_rounds};
        Arena memory;
        const JobSearch<Model, SoloTeam> layout(memory, task, largest);
        return {.other = memory.bytes()};
    }

    template <class Team>
    GPUTSP_FLATTEN GPUTSP_HD void run(int index, TeamMemory memory) const {
        Arena arena(memory.other);
        JobSearch<Model, Team>(arena, task, task.jobs[index]).run(is_late);
    }
};

}  // namespace gputsp::detail::routing
