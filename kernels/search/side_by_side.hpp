// A batch's search on an executor that has more teams than the batch has tours, such as a device.
// Each tour gets a warp group, and the work is cut into epochs, so that no launch is long.
#pragma once

#include <cassert>

#include "base/deadline.hpp"
#include "base/executor.hpp"
#include "base/throttle.hpp"
#include "search/group_tuning.hpp"
#include "search/load_node.hpp"
#include "search/warp_group.hpp"

namespace gputsp::detail {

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
          tours_(executor, count * WarpGroups<Cost>::tour_bytes(task.largest)),
          waiting_(executor, cities_of(count, task)),
          leftovers_(executor, cities_of(count * members, task)),
          outboxes_(executor, static_cast<std::size_t>(count) * members),
          states_(executor, count),
          groups_{task,          first_job,       members,           nodes_.data(),
                  tours_.data(), waiting_.data(), leftovers_.data(), outboxes_.data(),
                  states_.data()} {}

    void run() {
        const SearchPlan& plan = groups_.task.plan;
        load();
        if (!start()) return;
        const double kicks = double{plan.kicks_per_city} * groups_.task.largest;
        if (plan.moves != Moves::none && (!is_in_round(plan) || plan.to_optimum || kicks < 1))
            descend();
        if (plan.moves != Moves::none && kicks >= 1) kick(kicks);
        mark_unfinished();
    }

    // nvcc wants the functions that hold its lambdas to be public.

    void load() {
        const WarpGroups<Cost> groups = groups_;
        executor_.for_each(nodes_.size(), [=] GPUTSP_HD(int i) {
            const BatchJob job = groups.job(i / groups.task.largest);
            const int city = i % groups.task.largest;
            if (city >= job.size) return;
            load_node(groups.task, job, city, groups.all_nodes[i]);
            job.order[city] = static_cast<Local>(city);
        });
    }

    [[nodiscard]] bool all_rest() {
        const WarpGroups<Cost> groups = groups_;
        return executor_.sum(count_, 0, [=] GPUTSP_HD(int group) -> int {
            return groups.rests(group) ? 0 : 1;
        }) == 0;
    }

    /// The next round searches from the cities that are still waiting.
    void mark_unfinished() {
        const WarpGroups<Cost> groups = groups_;
        executor_.for_each(nodes_.size(), [=] GPUTSP_HD(int i) {
            const int group = i / groups.task.largest;
            const BatchJob job = groups.job(group);
            if (job.replica == 0 && i % groups.task.largest < groups.states[group].waiting)
                groups.task.on_border[job.begin + groups.all_waiting[i]] = 1;
        });
    }

private:
    [[nodiscard]] static std::size_t cities_of(int tours, const BatchTask<Cost>& task) {
        return static_cast<std::size_t>(tours) * task.largest;
    }

    [[nodiscard]] static int overtime_after(int ticks) {
        using namespace group_tuning;
        return greater(kLeastOvertime,
                       lesser(static_cast<int>(kOvertimeShare * ticks), kMostOvertime));
    }

    [[nodiscard]] bool is_alone() const { return groups_.members == 1; }

    /// Returns false if it was too late for some warp groups, which keep the order that they were
    /// given.
    bool start() {
        const BatchTask<Cost>& task = groups_.task;
        const double instructions =
            task.plan.construct ? group_tuning::kGreedyInstructions * task.largest : 0;
        return throttle_.for_each_team(count_, SearchStart<Cost>{groups_}, instructions,
                                       [&] { return is_too_late(task.plan, deadline_); }) == count_;
    }

    /// Returns false once the deadline has passed.
    bool epoch(int ticks, int kick_epoch) {
        assert(groups_.members <= kMostMembers);
        const int teams = count_ * groups_.members;
        const int overtime = kick_epoch == 0 ? 0 : overtime_after(ticks);
        double instructions = (ticks + overtime) * group_tuning::kInstructionsPerTick;
        if (kick_epoch == 0) {
            instructions =
                lesser(instructions, group_tuning::kDescentInstructions * groups_.task.largest);
        }
        const int launched =
            throttle_.for_each_team(teams, SearchEpoch<Cost>{groups_, ticks, kick_epoch, overtime},
                                    instructions, [&] { return deadline_.has_passed(); });
        if (launched == 0) return false;
        // The members that got no turn only hand their cities back, so that the others' gains
        // count.
        executor_.for_each_team(teams - launched, SearchEpoch<Cost>{groups_, 0, 0, 0}, launched);
        executor_.for_each_team(count_, SearchCommit<Cost>{groups_});
        return launched == teams;
    }

    void descend() {
        using namespace group_tuning;
        const SearchPlan& plan = groups_.task.plan;
        const int each = is_alone() || plan.to_optimum ? 0
                         : plan.is_draft               ? kLeftoversPerMember
                         : plan.is_diverse             ? kLeftoversPerThinMember
                                                       : 0;
        for (bool is_over = false; !is_over;) {
            for (int i = 0; i < (is_alone() ? 1 : kDescentsBetweenWaits) && !is_over; ++i)
                is_over = !epoch(is_alone() ? kLoneDescentTicks : kDescentTicks, 0);
            groups_.most_waiting_at_rest = each * groups_.members;
            is_over = is_over || all_rest();
        }
        groups_.most_waiting_at_rest = -1;
    }

    void kick(double kicks) {
        using namespace group_tuning;
        const bool is_new = groups_.task.plan.construct && !is_alone();
        const int each = is_in_round(groups_.task.plan) ? kTicksPerKick : kTicksPerThoroughKick;
        const int sharing = std::clamp(groups_.task.largest / kCitiesPerMember, 1, groups_.members);
        double left =
            is_alone() ? (kicks + 1) * kTicksPerLoneKick : greater(1.0, kicks * each / sharing);
        double most = is_new ? kFirstKickTicks : kMostKickTicks;
        for (int number = 1; left >= 1; ++number) {
            const double ticks = left / std::ceil(left / most);
            const double early = lesser(kEarlyShare * ticks, kMostTicksEarly);
            if (!epoch(static_cast<int>(std::ceil(ticks - early)), number)) return;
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
    Buffer<WarpGroupState> states_;
    WarpGroups<Cost> groups_;
};

/// Of each warp group. A population is made in parts if memory is short, so its size must not
/// matter.
[[nodiscard]] inline int count_members(const SearchPlan& plan, int tours, int cities) {
    using namespace group_tuning;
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
        lesser(4 * group_tuning::kTeamsAtOnce, group_tuning::kMostCopiedCities / task.largest);
    in_waves(task.jobs(), lesser(teams / members, group_tuning::kMostCities / task.largest),
             [&](int first, int count) {
                 SideBySide<Executor, Cost>(executor, task, first, count, members, deadline).run();
             });
}

}  // namespace gputsp::detail
