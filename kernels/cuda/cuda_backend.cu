#include <gputsp/error.hpp>

#include "base/text.hpp"
#include "cuda/cuda_backend.hpp"
#include "cuda/device_executor.cuh"
#include "generic_backend.hpp"

namespace gputsp::detail {
namespace {

class DeviceBackend final : public CudaBackend {
public:
    explicit DeviceBackend(const DeviceSetup& setup) : backend_(setup) {}

    void use(const std::function<void(ComputeBackend&)>& work) override {
        DeviceExecutor& executor = backend_.executor();
        const DeviceScope scope(executor.device());
        const TraceRange range("solve");
        try {
            work(backend_);
        } catch (...) {
            // Kernels may still be using the caller's arrays, and the memory may be what ran out.
            executor.trim();
            static_cast<void>(cudaStreamSynchronize(executor.stream()));
            throw;
        }
        executor.wait();
    }

    void check_pointer(const void* pointer, const char* role) override {
        const int device = backend_.executor().device();
        const DeviceScope scope(device);
        cudaPointerAttributes attributes{};
        check(cudaPointerGetAttributes(&attributes, pointer), "looking up a pointer");
        if (attributes.type == cudaMemoryTypeUnregistered)
            throw InvalidInput(text(role, " is not in memory that the device can reach"));
        if (attributes.type == cudaMemoryTypeDevice && attributes.device != device) {
            throw InvalidInput(text(role, " is on device ", attributes.device,
                                    ", but the context is on device ", device));
        }
    }

private:
    GenericBackend<DeviceExecutor> backend_;
};

}  // namespace

bool has_cuda_device() {
    int device = 0;
    int major = 0;
    int minor = 0;
    if (cudaGetDevice(&device) == cudaSuccess &&
        cudaDeviceGetAttribute(&major, cudaDevAttrComputeCapabilityMajor, device) == cudaSuccess &&
        cudaDeviceGetAttribute(&minor, cudaDevAttrComputeCapabilityMinor, device) == cudaSuccess) {
        return major * 10 + minor >= 75;
    }
    static_cast<void>(cudaGetLastError());
    return false;
}

std::unique_ptr<CudaBackend> make_cuda_backend(const DeviceSetup& setup) {
    return std::make_unique<DeviceBackend>(setup);
}

}  // namespace gputsp::detail
