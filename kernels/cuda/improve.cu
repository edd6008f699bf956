// The batch search: warp groups of warps, each warp with its copy of a tour in shared memory.
#include "cuda/teams.cuh"
#include "search/side_by_side.hpp"

namespace gputsp::detail {

template <class Cost>
void DeviceExecutor::improve(const BatchTask<Cost>& task, const Deadline& deadline) {
    const TraceRange range("batch search");
    improve_side_by_side(*this, task, deadline);
}

template void DeviceExecutor::improve(const BatchTask<PlaneCost>&, const Deadline&);
template void DeviceExecutor::improve(const BatchTask<GeneralCost>&, const Deadline&);

}  // namespace gputsp::detail
