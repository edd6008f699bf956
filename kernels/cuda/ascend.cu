// The two uses of a cluster's spanning tree, its ascent and its patches: one warp for each. Only
// the first clusters get them, so the launches are short.
#include "cuda/teams.cuh"
#include "rounds/patches.hpp"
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
template void DeviceExecutor::for_each_team(int, const FindingPatches<PlaneCost>&);
template void DeviceExecutor::for_each_team(int, const FindingPatches<GeneralCost>&);

}  // namespace gputsp::detail
