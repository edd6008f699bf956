// Checked calls of the CUDA runtime, and the choice of the device that they go to.
#pragma once

#include <cuda_runtime_api.h>

namespace gputsp::detail {

/// Throws `DeviceError` or `OutOfDeviceMemory` unless `status` is success.
void check(cudaError_t status, const char* what);

/// Throws `DeviceError` that says why, unless the library can run on this device.
void check_device(int device);

/// The calling thread's. Throws `DeviceError` if there is none.
[[nodiscard]] int current_device();

/// Makes a device current for its lifetime.
class DeviceScope {
public:
    explicit DeviceScope(int device);
    DeviceScope(const DeviceScope&) = delete;
    DeviceScope& operator=(const DeviceScope&) = delete;
    ~DeviceScope();

private:
    int device_;
    int previous_;
    bool is_pushed_ = false;
};

}  // namespace gputsp::detail
