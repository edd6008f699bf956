// The routing search: one warp for each job. A sweep is short, so only the host heeds the deadline.
#include "cuda/teams.cuh"
#include "routing/job_search.hpp"
#include "routing/models.hpp"

namespace gputsp::detail {

template <class Model>
void DeviceExecutor::sweep_routes(const routing::SweepTask& task, const Deadline& /*deadline*/) {
    const TraceRange range("routes");
    for_each_team(task.count, routing::Sweeping<Model, NeverLate>{task, {}});
}

template void DeviceExecutor::sweep_routes<routing::AdditiveModel>(const routing::SweepTask&,
                                                                   const Deadline&);
template void DeviceExecutor::sweep_routes<routing::TimedModel>(const routing::SweepTask&,
                                                                const Deadline&);
template void DeviceExecutor::sweep_routes<routing::ShippingModel>(const routing::SweepTask&,
                                                                   const Deadline&);
template void DeviceExecutor::sweep_routes<routing::GeneralModel>(const routing::SweepTask&,
                                                                  const Deadline&);

}  // namespace gputsp::detail
