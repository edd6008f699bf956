// Evolution: each tour by itself, so that its population stays in the cache.
#include "eax/evolve.hpp"
#include "cpu/host_executor.hpp"

namespace gputsp::detail {

template <class Cost>
void HostExecutor::evolve(const BatchTask<Cost>& task, const Deadline& deadline) {
    const auto evolve_some = [&](int first, int count) {
        HostExecutor own(is_wide_);
        evolve_tours(own, task, first, count, deadline);
    };
    if (is_wide_) return evolve_some(0, task.count);
    parallel_tasks(task.count, [&](int tour) { evolve_some(tour, 1); });
}

template void HostExecutor::evolve(const BatchTask<PlaneCost>&, const Deadline&);
template void HostExecutor::evolve(const BatchTask<GeneralCost>&, const Deadline&);

}  // namespace gputsp::detail
