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

/// About the warps that a large card runs at once. More would only find more gains twice.
GPUTSP_TUNED(int, kTeamsAtOnce, 2304);
/// Members that stand closer find little but each other's gains.
GPUTSP_TUNED(int, kCitiesPerMember, 22);
/// Warps that would be idle still join a round of kicks, up to this density. They add to its gains,
/// and do not shorten it.
GPUTSP_TUNED(int, kCitiesPerKickingMember, 11);
/// A first descent loses by its conflicts, so it gets a thinner crew where no round follows.
GPUTSP_TUNED(int, kCitiesPerThinMember, 125);
GPUTSP_TUNED(int, kMostThinMembers, 64);
/// Far from a local optimum nearly every search gains, so copies go stale soon.
GPUTSP_TUNED(int, kDescentTicks, 300);
GPUTSP_TUNED(int, kDescentsBetweenWaits, 2);
/// A descent's last few cities would take shifts of their own. In a draft they wait for the next
/// round, and a population's crossovers mend them.
GPUTSP_TUNED(int, kLeftoversPerMember, 5);
GPUTSP_TUNED(int, kLeftoversPerThinMember, 4);
/// What a kick takes, and what a crew spends to gain as much as one. It finds more gains twice on a
/// new tour, and where no round follows it has no second chance at those that it loses.
GPUTSP_TUNED(int, kTicksPerLoneKick, 400);
GPUTSP_TUNED(int, kTicksPerKick, 600);
GPUTSP_TUNED(int, kTicksPerThoroughKick, 1100);
/// The kick that is under way when a shift ends is most often one of the long ones that gain, so it
/// may go on for this share of the shift's ticks, within these bounds.
GPUTSP_TUNED(double, kOvertimeShare, 0.7);
GPUTSP_TUNED(int, kLeastOvertime, 330);
GPUTSP_TUNED(int, kMostOvertime, 2500);
/// A shift ends early by what members take of that on average: this share, up to so many ticks.
GPUTSP_TUNED(double, kEarlyShare, 0.25);
GPUTSP_TUNED(double, kMostTicksEarly, 500);
/// Few kicks gain, so their shifts are long. On a new tour many do, and they begin shorter.
GPUTSP_TUNED(int, kFirstKickTicks, 2000);
GPUTSP_TUNED(int, kMostKickTicks, 10'000);
/// A lone member has no copy to go stale, so its descent is cut only for the deadline's sake.
GPUTSP_TUNED(int, kLoneDescentTicks, 40'000);
/// What a warp takes, for the throttle: for a tick, and for each city of a greedy tour or a
/// descent.
inline constexpr double kInstructionsPerTick = 170;
inline constexpr double kGreedyInstructions = 200;
inline constexpr double kDescentInstructions = 10'000;
/// These keep a wave's memory within a gigabyte: its tours' cities, and those of its members.
inline constexpr int kMostCities = 1 << 23;
inline constexpr int kMostCopiedCities = 1 << 25;

}  // namespace crew_tuning

/// Then the tours are good already, and will be searched again.
[[nodiscard]] inline bool is_in_round(const SearchPlan& plan) {
    return plan.is_draft && !plan.construct;
}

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
          tours_(executor, count * Crews<Cost>::tour_bytes(task.largest)),
          waiting_(executor, cities_of(count, task)),
          leftovers_(executor, cities_of(count * members, task)),
          outboxes_(executor, static_cast<std::size_t>(count) * members),
          states_(executor, count),
          crews_{task,          first_job,       members,           nodes_.data(),
                 tours_.data(), waiting_.data(), leftovers_.data(), outboxes_.data(),
                 states_.data()} {}

    void run() {
        const SearchPlan& plan = crews_.task.plan;
        load();
        if (!start()) return;
        const double kicks = double{plan.kicks_per_city} * crews_.task.largest;
        if (plan.moves != Moves::none && (!is_in_round(plan) || plan.to_optimum || kicks < 1))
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

    [[nodiscard]] bool all_rest() {
        const Crews<Cost> crews = crews_;
        return executor_.sum(count_, 0, [=] GPUTSP_HD(int crew) -> int {
            return crews.rests(crew) ? 0 : 1;
        }) == 0;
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

    [[nodiscard]] static int overtime_after(int ticks) {
        using namespace crew_tuning;
        return greater(kLeastOvertime,
                       lesser(static_cast<int>(kOvertimeShare * ticks), kMostOvertime));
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
        const int overtime = kick_shift == 0 ? 0 : overtime_after(ticks);
        double instructions = (ticks + overtime) * crew_tuning::kInstructionsPerTick;
        if (kick_shift == 0) {
            instructions =
                lesser(instructions, crew_tuning::kDescentInstructions * crews_.task.largest);
        }
        const int launched =
            throttle_.for_each_team(teams, CrewShift<Cost>{crews_, ticks, kick_shift, overtime},
                                    instructions, [&] { return deadline_.has_passed(); });
        if (launched == 0) return false;
        // The members that got no turn only hand their cities back, so that the others' gains
        // count.
        executor_.for_each_team(teams - launched, CrewShift<Cost>{crews_, 0, 0, 0}, launched);
        executor_.for_each_team(count_, CrewMeeting<Cost>{crews_});
        return launched == teams;
    }

    void descend() {
        using namespace crew_tuning;
        const SearchPlan& plan = crews_.task.plan;
        const int each = is_alone() || plan.to_optimum ? 0
                         : plan.is_draft               ? kLeftoversPerMember
                         : plan.is_diverse             ? kLeftoversPerThinMember
                                                       : 0;
        for (bool is_over = false; !is_over;) {
            for (int i = 0; i < (is_alone() ? 1 : kDescentsBetweenWaits) && !is_over; ++i)
                is_over = !shift(is_alone() ? kLoneDescentTicks : kDescentTicks, 0);
            crews_.most_waiting_at_rest = each * crews_.members;
            is_over = is_over || all_rest();
        }
        crews_.most_waiting_at_rest = -1;
    }

    void kick(double kicks) {
        using namespace crew_tuning;
        const bool is_new = crews_.task.plan.construct && !is_alone();
        const int each = is_in_round(crews_.task.plan) ? kTicksPerKick : kTicksPerThoroughKick;
        const int sharing = std::clamp(crews_.task.largest / kCitiesPerMember, 1, crews_.members);
        double left =
            is_alone() ? (kicks + 1) * kTicksPerLoneKick : greater(1.0, kicks * each / sharing);
        double most = is_new ? kFirstKickTicks : kMostKickTicks;
        for (int number = 1; left >= 1; ++number) {
            const double ticks = left / std::ceil(left / most);
            const double early = lesser(kEarlyShare * ticks, kMostTicksEarly);
            if (!shift(static_cast<int>(std::ceil(ticks - early)), number)) return;
            left -= ticks;
            most = lesser<double>(1.5 * most, kMostKickTicks);
        }
    }

    Executor& executor_;
    Throttle<Executor> throttle_;
    const Deadline& deadline_;
    int count_;
    Buffer<Node<Cost>> nodes_;
    Buffer<std::byte> tours_;
    Buffer<Local> waiting_, leftovers_;
    Buffer<Outbox> outboxes_;
    Buffer<CrewState> states_;
    Crews<Cost> crews_;
};

/// Of each crew. A population is made in parts if memory is short, so its size must not matter.
[[nodiscard]] inline int count_members(const SearchPlan& plan, int tours, int cities) {
    using namespace crew_tuning;
    const bool only_kicks = is_in_round(plan) && plan.kicks_per_city > 0;
    const int by_size = plan.construct && !plan.is_draft
                            ? lesser(cities / kCitiesPerThinMember, kMostThinMembers)
                            : cities / (only_kicks ? kCitiesPerKickingMember : kCitiesPerMember);
    return std::clamp(plan.is_diverse ? by_size : lesser(by_size, kTeamsAtOnce / tours), 1,
                      kMostMembers);
}

template <class Executor, class Cost>
void improve_side_by_side(Executor& executor, const BatchTask<Cost>& task,
                          const Deadline& deadline) {
    if (task.size == 0) return;
    const int members = count_members(task.plan, task.count, task.largest);
    const int teams =
        lesser(4 * crew_tuning::kTeamsAtOnce, crew_tuning::kMostCopiedCities / task.largest);
    in_waves(task.jobs(), lesser(teams / members, crew_tuning::kMostCities / task.largest),
             [&](int first, int count) {
                 SideBySide<Executor, Cost>(executor, task, first, count, members, deadline).run();
             });
}

}  // namespace gputsp::detail
