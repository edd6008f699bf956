#include "cpu/host_executor.hpp"
#include "generic_backend.hpp"

namespace gputsp::detail {

std::unique_ptr<ComputeBackend> make_cpu_backend(BackendProfile profile) {
    return std::make_unique<GenericBackend<HostExecutor>>(profile.is_wide);
}

}  // namespace gputsp::detail
