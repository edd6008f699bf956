#include "cuda/device.hpp"

#include <cuda.h>

#include <gputsp/error.hpp>

#include "base/text.hpp"
#include "cuda/cuda_backend.hpp"

namespace gputsp::detail {
namespace {

int attribute_of(int device, cudaDeviceAttr which) {
    int value = 0;
    check(cudaDeviceGetAttribute(&value, which, device), "reading the device's limits");
    return value;
}

/// Calls a function of the driver, which the library does not link. Returns whether that succeeded.
template <int SinceVersion = 12000, class... Arguments>
bool call_driver(const char* name, Arguments... arguments) {
    void* function = nullptr;
#if CUDART_VERSION >= 12050
    const cudaError_t status =
        cudaGetDriverEntryPointByVersion(name, &function, SinceVersion, cudaEnableDefault);
#else
    const cudaError_t status = cudaGetDriverEntryPoint(name, &function, cudaEnableDefault);
#endif
    if (status != cudaSuccess) static_cast<void>(cudaGetLastError());
    return status == cudaSuccess && function != nullptr &&
           reinterpret_cast<CUresult (*)(Arguments...)>(function)(arguments...) == CUDA_SUCCESS;
}

/// The runtime works in whichever context is on top of the driver's stack. The context stays
/// retained, as it would after `cudaSetDevice`.
bool push_context(int ordinal) {
    CUdevice device = 0;
    CUcontext context = nullptr;
    return call_driver("cuDeviceGet", &device, ordinal) &&
           call_driver("cuDevicePrimaryCtxRetain", &context, device) &&
           call_driver("cuCtxPushCurrent", context);
}

Event make_event(unsigned flags) {
    cudaEvent_t event = nullptr;
    check(cudaEventCreateWithFlags(&event, flags), "creating an event");
    return Event(event);
}

}  // namespace

void check(cudaError_t status, const char* what) {
    if (status == cudaSuccess) return;
    static_cast<void>(
        cudaGetLastError());  // It is reported here, so the caller's next check must not see it.
    const std::string message = text("CUDA failed while ", what, ": ", cudaGetErrorString(status));
    if (status == cudaErrorMemoryAllocation) throw OutOfDeviceMemory(message);
    throw DeviceError(message);
}

int current_device() {
    int device = 0;
    const cudaError_t status = cudaGetDevice(&device);
    if (status == cudaSuccess) return device;
    static_cast<void>(cudaGetLastError());
    throw DeviceError(text("no CUDA device can be used: ", cudaGetErrorString(status)));
}

void check_device(int device) {
    int count = 0;
    check(cudaGetDeviceCount(&count), "counting the devices");
    if (device < 0 || device >= count)
        throw DeviceError(text("there is no CUDA device ", device, "; there are ", count));
    const int major = attribute_of(device, cudaDevAttrComputeCapabilityMajor);
    const int minor = attribute_of(device, cudaDevAttrComputeCapabilityMinor);
    if (major * 10 + minor < 75) {
        throw DeviceError(text("CUDA device ", device, " has compute capability ", major, '.',
                               minor, ", and the library needs 7.5"));
    }
}

int count_devices() {
    int count = 0;
    if (cudaGetDeviceCount(&count) == cudaSuccess) return count;
    static_cast<void>(cudaGetLastError());
    return 0;
}

std::optional<Gpu> find_gpu(std::optional<int> wanted) {
    int driver = 0;
    int count = 0;
    if (cudaDriverGetVersion(&driver) != cudaSuccess || driver == 0 ||
        cudaGetDeviceCount(&count) == cudaErrorNoDevice) {
        static_cast<void>(cudaGetLastError());
        return std::nullopt;
    }
    const int device = wanted ? *wanted : current_device();
    check_device(device);
    return Gpu{attribute_of(device, cudaDevAttrMultiProcessorCount),
               attribute_of(device, cudaDevAttrMaxSharedMemoryPerMultiprocessor),
               1e3 * attribute_of(device, cudaDevAttrClockRate)};
}

OwnStream make_stream() {
    cudaStream_t stream = nullptr;
    check(cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking), "creating a stream");
    return OwnStream(stream);
}

Event record_event(cudaStream_t stream, unsigned flags) {
    Event event = make_event(flags);
    check(cudaEventRecord(event.get(), stream), "recording an event");
    return event;
}

double seconds_between(const Event& first, const Event& second) {
    check(cudaEventSynchronize(second.get()), "waiting for an event");
    float milliseconds = 0;
    check(cudaEventElapsedTime(&milliseconds, first.get(), second.get()), "reading an event");
    return milliseconds / 1000.0;
}

void follow_stream(cudaStream_t stream, cudaStream_t producer) {
    check(cudaStreamWaitEvent(stream, record_event(producer, cudaEventDisableTiming).get()),
          "ordering two streams");
}

void follow_device(cudaStream_t stream) {
    const Event event = make_event(cudaEventDisableTiming);
    CUcontext context = nullptr;
    if (call_driver("cuCtxGetCurrent", &context) &&
        call_driver<12050>("cuCtxRecordEvent", context, event.get())) {
        check(cudaStreamWaitEvent(stream, event.get()), "ordering a stream after the device");
    } else {
        check(cudaDeviceSynchronize(), "waiting for the device");
    }
}

bool has_memory_pools(int device) {
    return attribute_of(device, cudaDevAttrMemoryPoolsSupported) != 0;
}

// Going back with `cudaSetDevice` would start CUDA on the caller's device, which is 0 for a thread
// that never chose one. That takes time and memory there, or fails if another process owns it.
DeviceScope::DeviceScope(int device) : device_(device), previous_(current_device()) {
    if (device == previous_) return;
    is_pushed_ = push_context(device);
    if (!is_pushed_) check(cudaSetDevice(device), "choosing the device");
}

DeviceScope::~DeviceScope() {
    CUcontext popped = nullptr;
    if (is_pushed_) {
        call_driver("cuCtxPopCurrent", &popped);
    } else if (device_ != previous_) {
        static_cast<void>(cudaSetDevice(previous_));
    }
}

}  // namespace gputsp::detail
