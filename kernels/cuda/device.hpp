// Checked calls of the CUDA runtime, its streams and events, and the choice of the device.
#pragma once

#include <cuda_runtime_api.h>

#include <memory>

namespace gputsp::detail {

/// Throws `DeviceError` or `OutOfDeviceMemory` unless `status` is success.
void check(cudaError_t status, const char* what);

/// Throws `DeviceError` that says why, unless the library can run on this device.
void check_device(int device);

/// The calling thread's. Throws `DeviceError` if there is none.
[[nodiscard]] int current_device();

struct Destroy {
    void operator()(cudaStream_t stream) const { static_cast<void>(cudaStreamDestroy(stream)); }
    void operator()(cudaEvent_t event) const { static_cast<void>(cudaEventDestroy(event)); }
};
/// Work that is queued goes on after either is destroyed.
using OwnStream = std::unique_ptr<CUstream_st, Destroy>;
using Event = std::unique_ptr<CUevent_st, Destroy>;

/// A stream of the current device that does not wait for the default stream.
[[nodiscard]] OwnStream make_stream();

/// An event that marks the stream's work so far.
[[nodiscard]] Event record_event(cudaStream_t stream, unsigned flags = cudaEventDefault);

/// Waits for the second event.
[[nodiscard]] double seconds_between(const Event& first, const Event& second);

/// Orders `stream` after the work so far on `producer`.
void follow_stream(cudaStream_t stream, cudaStream_t producer);

/// Orders `stream` after the work so far on all streams of the current device. The host waits for
/// that only with a driver older than CUDA 12.5.
void follow_device(cudaStream_t stream);

[[nodiscard]] bool has_memory_pools(int device);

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
