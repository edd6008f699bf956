// The batch search: one thread for each small tour.
#include "cpu/host_executor.hpp"
#include "eax/evolve.hpp"
#include "search/job.hpp"

namespace gputsp::detail {

template <class Cost>
void HostExecutor::improve(const BatchTask<Cost>& task, const Deadline& deadline) {
    const std::size_t hot_bytes = Scratch<Cost>::hot_bytes(task.largest);
    std::vector<Buffer<std::byte>> scratch(thread_count());
    parallel_tasks(task.jobs(), [&](int job) {
        // A greedy tour is so much better than none that it is worth the grace period.
        if (task.plan.construct ? deadline.is_overdue() : deadline.has_passed())
            return skip_job<SoloTeam>(task, job);
        if (task.plan.population > 0) return evolve_job(*this, task, job, deadline);
        Buffer<std::byte>& memory = scratch[thread_index()];
        if (memory.empty())
            memory = Buffer<std::byte>(*this, hot_bytes + Scratch<Cost>::other_bytes(task.largest));
        run_job<SoloTeam>(task, job, memory.data(), memory.data() + hot_bytes,
                          [&] { return deadline.has_passed(); });
    });
}

template void HostExecutor::improve(const BatchTask<PlaneCost>&, const Deadline&);
template void HostExecutor::improve(const BatchTask<GeneralCost>&, const Deadline&);

}  // namespace gputsp::detail
