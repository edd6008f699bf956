#include "cpu/host_executor.hpp"
#include "generic_backend.hpp"

namespace gputsp::detail {

std::unique_ptr<ComputeBackend> make_cpu_backend() {
    return std::make_unique<GenericBackend<HostExecutor>>();
}

}  // namespace gputsp::detail
