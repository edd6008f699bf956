// The two uses of a cluster's spanning tree, its ascent and its patches: one team for each.
#include "base/throttle.hpp"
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
    constexpr double kInstructions = 40;  // For each city in each step.
    Throttle(*this).for_each_team(task.count, Ascending<Cost, NeverLate>{task, {}},
                                  kInstructions * task.largest * task.plan.ascent_steps,
                                  [&] { return deadline.has_passed(); });
}

template void DeviceExecutor::ascend(const BatchTask<PlaneCost>&, const Deadline&);
template void DeviceExecutor::ascend(const BatchTask<GeneralCost>&, const Deadline&);
template void DeviceExecutor::for_each_team(int, const FindingPatches<PlaneCost>&, int);
template void DeviceExecutor::for_each_team(int, const FindingPatches<GeneralCost>&, int);

}  // namespace gputsp::detail
