// The routing search: one thread for each job, which looks at the deadline between its iterations.
// Each model has a file of its own, so that they compile side by side.
#pragma once

#include "cpu/host_executor.hpp"
#include "routing/job_search.hpp"
#include "routing/models.hpp"

namespace gputsp::detail {

template <class Model>
void HostExecutor::sweep_routes(const routing::SweepTask& task, const Deadline& deadline) {
    const auto is_late = [&] { return deadline.has_passed(); };
    for_each_team(task.count, routing::Sweeping<Model, decltype(is_late)>{task, is_late});
}

}  // namespace gputsp::detail
