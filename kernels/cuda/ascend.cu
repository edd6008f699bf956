// The ascent: one warp for each tour. Only the first clusters get one, so its launch is short.
#include "cuda/teams.cuh"
#include "search/potentials.hpp"

namespace gputsp::detail {

struct NeverLate {
    GPUTSP_INLINE bool operator()() const { return false; }
};

template <class Cost>
void DeviceExecutor::ascend(const BatchTask<Cost>& task, const Deadline& deadline) {
    const TraceRange range("ascent");
    if (!deadline.has_passed()) for_each_team(task.count, Ascending<Cost, NeverLate>{task, {}});
}

template void DeviceExecutor::ascend(const BatchTask<PlaneCost>&, const Deadline&);
template void DeviceExecutor::ascend(const BatchTask<GeneralCost>&, const Deadline&);

}  // namespace gputsp::detail
