// Takes the CUDA backend's place in a build without it.
#include <gputsp/error.hpp>

#include "cuda/cuda_backend.hpp"

namespace gputsp::detail {

int count_devices() { return 0; }

std::optional<Gpu> find_gpu(std::optional<int> /*wanted*/) { return std::nullopt; }

std::unique_ptr<CudaBackend> make_cuda_backend(const DeviceSetup& /*setup*/) {
    throw DeviceError(
        "no CUDA device can be used: this build has no CUDA backend (GPUTSP_CUDA was OFF)");
}

}  // namespace gputsp::detail
