// A batch's search on an executor that has more teams than the batch has tours, such as a device.
// Each tour gets a crew, and the work is cut into shifts, so that no launch is long.
#pragma once

#include "base/deadline.hpp"
#include "base/executor.hpp"
#include "base/throttle.hpp"
#include "base/tuned.hpp"
#include "search/crew.hpp"
#include "search/load_node.hpp"

namespace gputsp::detail {

/// The tuned numbers of crews. None depends on the card, so every card gives the same tours.
namespace crew_tuning {

/// About the warps that a large card runs at once.
GPUTSP_TUNED(int, kTeamsAtOnce, 4096);
/// Members that stand closer find little but each other's gains.
GPUTSP_TUNED(int, kCitiesPerMember, 32);
/// A first descent loses by its conflicts, so it gets a thinner crew where no round follows.
GPUTSP_TUNED(int, kCitiesPerThinMember, 250);
GPUTSP_TUNED(int, kMostThinMembers, 16);
/// Far from a local optimum nearly every search gains, so copies go stale soon.
GPUTSP_TUNED(int, kDescentTicks, 300);
GPUTSP_TUNED(int, kDescentsBetweenWaits, 2);
/// A descent's last few cities would take shifts of their own. In a draft they wait.
GPUTSP_TUNED(int, kLeftoversPerMember, 4);
/// What a kick takes, and what a crew spends to gain as much as one.
GPUTSP_TUNED(int, kTicksPerLoneKick, 400);
GPUTSP_TUNED(int, kTicksPerKick, 1000);
/// The last kick is cut short, and that is most often one of the long ones that gain.
GPUTSP_TUNED(int, kTicksLostAtTheEnd, 600);
/// Few kicks gain, and the end of a shift cuts one short in each member, so these shifts are long.
/// On a new tour many do, and they begin shorter.
GPUTSP_TUNED(int, kFirstKickTicks, 2000);
GPUTSP_TUNED(int, kMostKickTicks, 10'000);
/// A lone member has no copy to go stale, so its descent is cut only for the deadline's sake.
GPUTSP_TUNED(int, kLoneDescentTicks, 40'000);
/// What a warp takes, for the throttle: for a tick, and for each city of a greedy tour or a
/// descent.
inline constexpr double kInstructionsPerTick = 170;
inline constexpr double kGreedyInstructions = 200;
inline constexpr double kDescentInstructions = 10'000;
/// Keeps a wave's memory within a gigabyte.
inline constexpr int kMostCopiedCities = 1 << 23;

}  // namespace crew_tuning

template <class Executor, class Cost>
class SideBySide {
public:
    SideBySide(Executor& executor, const BatchTask<Cost>& task, int first_job, int count,
               int members, const Deadline& deadline)
        : executor_(executor),
          throttle_(executor),
          deadline_(deadline),
          count_(count),
          nodes_(executor, cities_of(count, task)),
          waiting_(executor, cities_of(count, task)),
          leftovers_(executor, cities_of(count * members, task)),
          outboxes_(executor, static_cast<std::size_t>(count) * members),
          states_(executor, count),
          crews_{task,
                 first_job,
                 members,
                 nodes_.data(),
                 waiting_.data(),
                 leftovers_.data(),
                 outboxes_.data(),
                 states_.data()} {}

    void run() {
        const SearchPlan& plan = crews_.task.plan;
        load();
        if (!start()) return;
        const double kicks = double{plan.kicks_per_city} * crews_.task.largest;
        if (plan.moves != Moves::none && (plan.construct || plan.to_optimum || kicks < 1))
            descend();
        if (plan.moves != Moves::none && kicks >= 1) kick(kicks);
        mark_unfinished();
    }

    // nvcc wants the functions that hold its lambdas to be public.

    void load() {
        const Crews<Cost> crews = crews_;
        executor_.for_each(nodes_.size(), [=] GPUTSP_HD(int i) {
            const BatchJob job = crews.job(i / crews.task.largest);
            const int city = i % crews.task.largest;
            if (city >= job.size) return;
            load_node(crews.task, job, city, crews.all_nodes[i]);
            job.order[city] = static_cast<Local>(city);
        });
    }

    [[nodiscard]] int count_waiting() {
        const CrewState* const states = states_.data();
        return executor_.sum(count_, 0,
                             [=] GPUTSP_HD(int crew) -> int { return states[crew].waiting; });
    }

    /// The next round searches from the cities that are still waiting.
    void mark_unfinished() {
        const Crews<Cost> crews = crews_;
        executor_.for_each(nodes_.size(), [=] GPUTSP_HD(int i) {
            const int crew = i / crews.task.largest;
            const BatchJob job = crews.job(crew);
            if (job.replica == 0 && i % crews.task.largest < crews.states[crew].waiting)
                crews.task.on_border[job.begin + crews.all_waiting[i]] = 1;
        });
    }

private:
    [[nodiscard]] static std::size_t cities_of(int tours, const BatchTask<Cost>& task) {
        return static_cast<std::size_t>(tours) * task.largest;
    }

    [[nodiscard]] bool is_alone() const { return crews_.members == 1; }

    /// Returns false if it was too late for some crews, which keep the order that they were given.
    bool start() {
        const BatchTask<Cost>& task = crews_.task;
        const double instructions =
            task.plan.construct ? crew_tuning::kGreedyInstructions * task.largest : 0;
        return throttle_.for_each_team(count_, CrewStart<Cost>{crews_}, instructions,
                                       [&] { return is_too_late(task.plan, deadline_); }) == count_;
    }

    /// Returns false once the deadline has passed.
    bool shift(int ticks, int kick_shift) {
        const int teams = count_ * crews_.members;
        double instructions = ticks * crew_tuning::kInstructionsPerTick;
        if (kick_shift == 0) {
            instructions =
                lesser(instructions, crew_tuning::kDescentInstructions * crews_.task.largest);
        }
        const int launched =
            throttle_.for_each_team(teams, CrewShift<Cost>{crews_, ticks, kick_shift}, instructions,
                                    [&] { return deadline_.has_passed(); });
        if (launched == 0) return false;
        // The members that got no turn only hand their cities back, so that the others' gains
        // count.
        executor_.for_each_team(teams - launched, CrewShift<Cost>{crews_, 0, 0}, launched);
        executor_.for_each_team(count_, CrewMeeting<Cost>{crews_});
        return launched == teams;
    }

    void descend() {
        using namespace crew_tuning;
        const bool must_finish =
            is_alone() || !crews_.task.plan.is_draft || crews_.task.plan.to_optimum;
        do {
            for (int i = 0; i < (is_alone() ? 1 : kDescentsBetweenWaits); ++i) {
                if (!shift(is_alone() ? kLoneDescentTicks : kDescentTicks, 0)) return;
            }
        } while (count_waiting() >
                 (must_finish ? 0 : kLeftoversPerMember * crews_.members * count_));
    }

    void kick(double kicks) {
        using namespace crew_tuning;
        const bool is_new = crews_.task.plan.construct && !is_alone();
        double left = is_alone() ? kicks * kTicksPerLoneKick + kTicksLostAtTheEnd
                                 : kicks * kTicksPerKick / crews_.members;
        left = greater<double>(left, kTicksPerLoneKick);
        double most = is_new ? kFirstKickTicks : kMostKickTicks;
        for (int number = 1; left >= 1; ++number) {
            const double ticks = left / std::ceil(left / most);
            if (!shift(static_cast<int>(ticks), number)) return;
            left -= ticks;
            most = lesser<double>(1.5 * most, kMostKickTicks);
        }
    }

    Executor& executor_;
    Throttle<Executor> throttle_;
    const Deadline& deadline_;
    int count_;
    Buffer<Node<Cost>> nodes_;
    Buffer<Local> waiting_, leftovers_;
    Buffer<Outbox> outboxes_;
    Buffer<CrewState> states_;
    Crews<Cost> crews_;
};

/// Of each crew. A population is made in parts if memory is short, so its size must not matter.
[[nodiscard]] inline int count_members(const SearchPlan& plan, int tours, int cities) {
    using namespace crew_tuning;
    const int by_size = plan.construct && !plan.is_draft
                            ? lesser(cities / kCitiesPerThinMember, kMostThinMembers)
                            : cities / kCitiesPerMember;
    return greater(1, plan.is_diverse ? by_size : lesser(by_size, kTeamsAtOnce / tours));
}

template <class Executor, class Cost>
void improve_side_by_side(Executor& executor, const BatchTask<Cost>& task,
                          const Deadline& deadline) {
    if (task.size == 0) return;
    const int members = count_members(task.plan, task.count, task.largest);
    const int teams =
        lesser(2 * crew_tuning::kTeamsAtOnce, crew_tuning::kMostCopiedCities / task.largest);
    in_waves(task.jobs(), teams / members, [&](int first, int count) {
        SideBySide<Executor, Cost>(executor, task, first, count, members, deadline).run();
    });
}

}  // namespace gputsp::detail
