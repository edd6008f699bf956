// The ascent: one team for each tour.
#include "base/throttle.hpp"
#include "cuda/teams.cuh"
#include "search/potentials.hpp"

namespace gputsp::detail {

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

}  // namespace gputsp::detail
