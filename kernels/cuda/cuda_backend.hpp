// The CUDA backend, as the rest of the library sees it: with no CUDA header.
#pragma once

#include <functional>
#include <gputsp/device.hpp>
#include <map>

#include "backend.hpp"
#include "cuda/resident.hpp"

namespace gputsp::detail {

/// What decides how quick a GPU is.
struct Gpu {
    int multiprocessors;
    int shared_bytes;  ///< Of each.
    double hertz;
};

/// All launches of one kernel.
struct KernelTotal {
    std::int64_t launches = 0;
    double seconds = 0;
};
using KernelTotals = std::map<std::string, KernelTotal>;

/// 0 without a driver, or in a build without CUDA.
[[nodiscard]] int count_devices();

/// This device or the current one, without starting CUDA on it. Nothing without a driver or a
/// device, or in a build without CUDA. Throws `DeviceError` for a device or a driver that is too
/// old.
[[nodiscard]] std::optional<Gpu> find_gpu(std::optional<int> wanted = {});

class CudaBackend {
public:
    virtual ~CudaBackend() = default;

    /// Calls `work` with the backend's device current, and restores the caller's. When it returns,
    /// the work is done on the device too.
    virtual void use(const std::function<void(ComputeBackend&)>& work) = 0;

    /// Throws `InvalidInput` unless the backend's device can reach `pointer`.
    virtual void check_pointer(const void* pointer, const char* role) = 0;

    /// Waits for all work on the device, on whichever stream.
    virtual void wait_for_device() = 0;

    /// Within `use`: calls `work`, and returns the times of the kernels that it launches.
    [[nodiscard]] virtual KernelTotals time_kernels(const std::function<void()>& work) = 0;

    /// Within `use`; see `make_resident`.
    [[nodiscard]] virtual std::unique_ptr<ResidentProblems> reside(const DeviceBatch& batch,
                                                                   bool is_batch) = 0;
};

/// Throws `DeviceError` that says why there is no such device.
[[nodiscard]] std::unique_ptr<CudaBackend> make_cuda_backend(const DeviceSetup& setup);

}  // namespace gputsp::detail
