// The batch search: one thread for each small tour, from start to end.
#include <numeric>

#include "cpu/host_executor.hpp"
#include "search/partition_crossover.hpp"
#include "search/side_by_side.hpp"

namespace gputsp::detail {
namespace {

template <class Cost>
struct WholeSearch {
    const BatchTask<Cost>& task;
    const Deadline& deadline;

    [[nodiscard]] TeamBytes bytes() const {
        const TeamBytes scratch = Scratch<Cost>::bytes(task.largest);
        return {scratch.small, scratch.hot, scratch.other + task.largest * sizeof(Node<Cost>)};
    }

    template <class Team>
    void run(int index, TeamMemory memory) const {
        const SearchPlan& plan = task.plan;
        const BatchJob job = task.job(index);
        if (job.size < 4 || is_too_late(plan, deadline)) {
            std::iota(job.order, job.order + job.size, Local{0});
            if (job.replica == 0) std::fill_n(task.on_border + job.begin, job.size, 1);
            return;
        }
        auto* const nodes =
            reinterpret_cast<Node<Cost>*>(memory.other + Scratch<Cost>::bytes(task.largest).other);
        for (int city = 0; city < job.size; ++city) load_node(task, job, city, nodes[city]);
        const Scratch<Cost> scratch(memory, nodes, job.size);
        SmallTour<Cost, Team> tour(task.cost, scratch, job.size);
        if (plan.construct) {
            GreedyTour<Cost, Team>(tour, scratch, plan.is_diverse ? job.seed : 0)
                .build(plan.kept_share, plan.has_whole_groups);
        } else {
            tour.assign([](int position) { return position; });
        }
        const auto is_late = [&] { return deadline.has_passed(); };
        if (plan.moves != Moves::none && !is_late())
            IteratedSearch<Cost, Team>(tour, scratch, plan, job.seed).run(is_late);
        assert(tour.is_sound());
        for (int position = 0; position < job.size; ++position)
            job.order[position] = static_cast<Local>(tour.city_at(position));
    }
};

}  // namespace

template <class Cost>
void HostExecutor::improve(const BatchTask<Cost>& task, const Deadline& deadline) {
    HostExecutor own(is_wide_);
    if (is_wide_) return improve_side_by_side(own, task, deadline);
    own.for_each_team(task.jobs(), WholeSearch<Cost>{task, deadline});
    if (!task.plan.is_diverse) combine_replicas(own, task);
}

template void HostExecutor::improve(const BatchTask<PlaneCost>&, const Deadline&);
template void HostExecutor::improve(const BatchTask<GeneralCost>&, const Deadline&);

}  // namespace gputsp::detail
