// The CUDA runtime's device and error functions, and the driver's contexts.

#include <cuda.h>

#include <cstring>
#include <string>
#include <utility>
#include <vector>

#include "fault.hpp"
#include "runtime.hpp"
#include "settings.hpp"

namespace ptxsim {
namespace {

// The runtime's choice, and the contexts that were pushed over it.
std::vector<int>& current_devices() {
    thread_local std::vector<int> stack{0};
    return stack;
}

cudaError_t start_context_on(int device) {
    if (has_trouble("busy")) return cudaErrorDevicesUnavailable;
    std::uint64_t& started = Report::instance().totals.devices_started;
    started |= std::uint64_t{1} << static_cast<unsigned>(device);
    return cudaSuccess;
}

int device_count() { return static_cast<int>(setting("PTXSIM_DEVICES", 1)); }

template <class Use>
cudaError_t with_device(int device, Use use) {
    return api_call([&] {
        if (has_trouble("old-driver")) return cudaErrorInsufficientDriver;
        if (device_count() == 0) return cudaErrorNoDevice;
        if (device < 0 || device >= device_count()) return cudaErrorInvalidDevice;
        use();
        return cudaSuccess;
    });
}

int attribute_value(cudaDeviceAttr attribute) {
    switch (attribute) {
        case cudaDevAttrComputeCapabilityMajor:
            return has_trouble("old-gpu") ? 6 : 7;
        case cudaDevAttrComputeCapabilityMinor:
            return 5;
        case cudaDevAttrMultiProcessorCount:
            return static_cast<int>(setting("PTXSIM_MULTIPROCESSORS", kMultiprocessors));
        case cudaDevAttrClockRate:
            return 1'590'000;
        case cudaDevAttrWarpSize:
            return 32;
        case cudaDevAttrMaxThreadsPerBlock:
        case cudaDevAttrMaxThreadsPerMultiProcessor:
        case cudaDevAttrMaxBlockDimX:
            return kMaxThreads;
        case cudaDevAttrMaxBlocksPerMultiprocessor:
            return kMaxResidentBlocks;
        case cudaDevAttrMaxGridDimX:
            return 0x7FFFFFFF;
        case cudaDevAttrMaxGridDimY:
        case cudaDevAttrMaxGridDimZ:
            return 65535;
        case cudaDevAttrMaxSharedMemoryPerBlock:
            return kSharedBytes;
        case cudaDevAttrMaxSharedMemoryPerBlockOptin:
        case cudaDevAttrMaxSharedMemoryPerMultiprocessor:
            return kOptInSharedBytes;
        case cudaDevAttrMaxRegistersPerBlock:
        case cudaDevAttrMaxRegistersPerMultiprocessor:
            return 65536;
        case cudaDevAttrL2CacheSize:
            return 4 * 1024 * 1024;
        case cudaDevAttrUnifiedAddressing:
        case cudaDevAttrManagedMemory:
            return 1;
        case cudaDevAttrMemoryPoolsSupported:
            return has_trouble("no-pools") ? 0 : 1;
        case cudaDevAttrReservedSharedMemoryPerBlock:
        case cudaDevAttrKernelExecTimeout:
        case cudaDevAttrCooperativeLaunch:
            return 0;
        default:
            throw Fault("unsupported device attribute " + std::to_string(attribute));
    }
}

CUresult get_device(CUdevice* device, int ordinal) {
    *device = ordinal;
    return CUDA_SUCCESS;
}

CUresult retain_context(CUcontext* context, CUdevice device) {
    // NOLINTNEXTLINE(performance-no-int-to-ptr): a context is only a token.
    *context = reinterpret_cast<CUcontext>(std::intptr_t{device} + 1);
    const std::scoped_lock lock(api_mutex);
    return start_context_on(device) == cudaSuccess ? CUDA_SUCCESS : CUDA_ERROR_DEVICE_UNAVAILABLE;
}

CUresult get_context(CUcontext* context) {
    return retain_context(context, current_devices().back());
}

CUresult record_context(CUcontext, CUevent event) {
    api_call([&] { record_all_streams(event); });
    return CUDA_SUCCESS;
}

CUresult push_context(CUcontext context) {
    current_devices().push_back(static_cast<int>(reinterpret_cast<std::intptr_t>(context)) - 1);
    return CUDA_SUCCESS;
}

CUresult pop_context(CUcontext*) {
    if (current_devices().size() == 1) return CUDA_ERROR_INVALID_CONTEXT;
    current_devices().pop_back();
    return CUDA_SUCCESS;
}

}  // namespace

cudaError_t start_context() { return start_context_on(current_devices().back()); }

}  // namespace ptxsim

using namespace ptxsim;

extern "C" {

cudaError_t cudaGetLastError() { return std::exchange(last_error, cudaSuccess); }
cudaError_t cudaPeekAtLastError() { return last_error; }

cudaError_t cudaRuntimeGetVersion(int* version) {
    *version = CUDART_VERSION;
    return cudaSuccess;
}
cudaError_t cudaDriverGetVersion(int* version) { return cudaRuntimeGetVersion(version); }

cudaError_t cudaGetDeviceCount(int* count) {
    *count = device_count();
    return with_device(0, [] {});
}
cudaError_t cudaGetDevice(int* device) {
    return with_device(0, [&] { *device = current_devices().back(); });
}
cudaError_t cudaSetDevice(int device) {
    const cudaError_t error = with_device(device, [&] { current_devices().back() = device; });
    return error != cudaSuccess ? error : api_call(start_context);
}

// NOLINTNEXTLINE(readability-identifier-naming): the names are those of its declaration.
cudaError_t cudaGetDriverEntryPointByVersion(const char* symbol, void** funcPtr, unsigned,
                                             unsigned long long, cudaDriverEntryPointQueryResult*) {
    const std::map<std::string_view, void*> functions{
        {"cuDeviceGet", reinterpret_cast<void*>(get_device)},
        {"cuDevicePrimaryCtxRetain", reinterpret_cast<void*>(retain_context)},
        {"cuCtxGetCurrent", reinterpret_cast<void*>(get_context)},
        {"cuCtxRecordEvent", reinterpret_cast<void*>(record_context)},
        {"cuCtxPushCurrent", reinterpret_cast<void*>(push_context)},
        {"cuCtxPopCurrent", reinterpret_cast<void*>(pop_context)}};
    *funcPtr = functions.contains(symbol) ? functions.at(symbol) : nullptr;
    return cudaSuccess;
}

cudaError_t cudaDeviceGetAttribute(int* value, cudaDeviceAttr attribute, int device) {
    return with_device(device, [&] { *value = attribute_value(attribute); });
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int device) {
    return with_device(device, [&] {
        cudaDeviceProp& p = *properties = {};
        std::strcpy(p.name, "ptxsim (simulated on the CPU)");
        p.major = attribute_value(cudaDevAttrComputeCapabilityMajor);
        p.minor = attribute_value(cudaDevAttrComputeCapabilityMinor);
        p.totalGlobalMem = GlobalMemory::instance().capacity();
        p.multiProcessorCount = attribute_value(cudaDevAttrMultiProcessorCount);
        p.warpSize = attribute_value(cudaDevAttrWarpSize);
        p.maxThreadsPerBlock = p.maxThreadsPerMultiProcessor = kMaxThreads;
        p.maxBlocksPerMultiProcessor = kMaxResidentBlocks;
        p.maxGridSize[0] = attribute_value(cudaDevAttrMaxGridDimX);
        p.maxGridSize[1] = p.maxGridSize[2] = attribute_value(cudaDevAttrMaxGridDimY);
        p.sharedMemPerBlock = kSharedBytes;
        p.sharedMemPerBlockOptin = p.sharedMemPerMultiprocessor = kOptInSharedBytes;
        p.unifiedAddressing = p.managedMemory = 1;
        p.memoryPoolsSupported = attribute_value(cudaDevAttrMemoryPoolsSupported);
    });
}

}  // extern "C"
