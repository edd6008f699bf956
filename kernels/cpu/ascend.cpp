// The ascent: one thread for each tour, which looks at the deadline between its steps.
#include "cpu/host_executor.hpp"
#include "search/potentials.hpp"

namespace gputsp::detail {

template <class Cost>
void HostExecutor::ascend(const BatchTask<Cost>& task, const Deadline& deadline) {
    const auto is_late = [&] { return deadline.has_passed(); };
    HostExecutor().for_each_team(task.count, Ascending<Cost, decltype(is_late)>{task, is_late});
}

template void HostExecutor::ascend(const BatchTask<PlaneCost>&, const Deadline&);
template void HostExecutor::ascend(const BatchTask<GeneralCost>&, const Deadline&);

}  // namespace gputsp::detail
