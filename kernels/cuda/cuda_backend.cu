#include <gputsp/error.hpp>

#include "base/text.hpp"
#include "cuda/cuda_backend.hpp"
#include "cuda/teams.cuh"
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
        // CUB takes any error that an earlier call left for its own. One that lasts comes again.
        static_cast<void>(cudaGetLastError());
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
        // Registered host memory may have another address on the device.
        if (attributes.type == cudaMemoryTypeUnregistered ||
            (attributes.type == cudaMemoryTypeHost && attributes.devicePointer != pointer))
            throw InvalidInput(text(role, " is not in memory that the device can reach"));
        if (attributes.type == cudaMemoryTypeDevice && attributes.device != device) {
            throw InvalidInput(text(role, " is on device ", attributes.device,
                                    ", but the context is on device ", device));
        }
    }

    void wait_for_device() override {
        const DeviceScope scope(backend_.executor().device());
        check(cudaDeviceSynchronize(), "waiting for earlier work");
    }

    [[nodiscard]] KernelTotals time_kernels(const std::function<void()>& work) override {
        return backend_.executor().timer().during(work);
    }

    [[nodiscard]] std::unique_ptr<ResidentProblems> reside(const DeviceBatch& batch,
                                                           bool is_batch) override {
        return make_resident(backend_.executor(), batch, is_batch);
    }

private:
    GenericBackend<DeviceExecutor> backend_;
};

}  // namespace

std::unique_ptr<CudaBackend> make_cuda_backend(const DeviceSetup& setup) {
    return std::make_unique<DeviceBackend>(setup);
}

}  // namespace gputsp::detail
