// The CUDA runtime's allocation, copy and fill functions.

#include <cstring>

#include "fault.hpp"
#include "runtime.hpp"

namespace ptxsim {
namespace {

GlobalMemory& memory() { return GlobalMemory::instance(); }
Address address_of(const void* pointer) { return reinterpret_cast<Address>(pointer); }

bool on_device(const void* pointer) {
    const Address address = address_of(pointer);
    return memory().owns(address) && memory().residence(address) != Residence::kPinned;
}

void* reachable(const void* pointer, std::size_t bytes, bool must_be_device) {
    const Address address = address_of(pointer);
    if (!memory().owns(address)) {
        if (must_be_device) throw Fault("a copy or fill takes a host pointer for a device pointer");
        return const_cast<void*>(pointer);
    }
    if (!memory().is_live(address, bytes)) throw Fault("a copy or fill is out of bounds or freed");
    return memory().bytes(address);
}

cudaError_t allocate(void** pointer, std::size_t bytes, Residence residence) {
    int device = 0;
    cudaGetDevice(&device);
    return api_call([&] {
        if (const cudaError_t error = start_context(); error != cudaSuccess) return error;
        if (bytes > memory().capacity() - memory().used()) finish_frees();
        *pointer = bytes == 0 ? nullptr : memory().allocate(bytes, residence, device);
        return bytes == 0 || *pointer ? cudaSuccess : cudaErrorMemoryAllocation;
    });
}

void release(void* pointer) {
    if (pointer && !memory().release(pointer)) throw Fault("freed twice, or never allocated");
}

void* symbol_pointer(const void* symbol, std::size_t offset) {
    Address address = 0;
    api_call([&] { address = symbol_address(symbol); });
    // NOLINTNEXTLINE(performance-no-int-to-ptr): simulated addresses are integers.
    return reinterpret_cast<void*>(address + offset);
}

}  // namespace
}  // namespace ptxsim

using namespace ptxsim;

extern "C" {

cudaError_t cudaMalloc(void** ptr, size_t size) { return allocate(ptr, size, Residence::kDevice); }
cudaError_t cudaMallocAsync(void** ptr, size_t size, cudaStream_t) {
    return has_trouble("no-pools") ? cudaErrorNotSupported : cudaMalloc(ptr, size);
}
cudaError_t cudaMallocFromPoolAsync(void** ptr, size_t size, cudaMemPool_t, cudaStream_t stream) {
    return cudaMallocAsync(ptr, size, stream);
}
cudaError_t cudaMallocHost(void** ptr, size_t size) {
    return allocate(ptr, size, Residence::kPinned);
}
cudaError_t cudaHostAlloc(void** host, size_t size, unsigned) { return cudaMallocHost(host, size); }
cudaError_t cudaMallocManaged(void** ptr, size_t size, unsigned) {
    return allocate(ptr, size, Residence::kManaged);
}

cudaError_t cudaFree(void* ptr) {
    if (ptr) cudaDeviceSynchronize();  // as the real one does
    return api_call([&] { release(ptr); });
}
cudaError_t cudaFreeAsync(void* ptr, cudaStream_t stream) {
    return api_call([&] { enqueue_free(stream, [=] { release(ptr); }); });
}
cudaError_t cudaFreeHost(void* ptr) {
    return api_call([&] {
        finish_all();
        release(ptr);
    });
}

// For an allocator that hands its blocks out again; see README.md.
void ptxsim_use_block(void* block, size_t size, size_t used, cudaStream_t stream) {
    api_call([&] { enqueue(stream, [=] { memory().renew(block, size, used); }); });
}

cudaError_t cudaMemPoolCreate(cudaMemPool_t* pool, const cudaMemPoolProps*) {
    if (has_trouble("no-pools")) return cudaErrorNotSupported;
    return cudaDeviceGetDefaultMemPool(pool, 0);
}
cudaError_t cudaDeviceGetDefaultMemPool(cudaMemPool_t* pool, int) {
    *pool = reinterpret_cast<cudaMemPool_t>(&memory());
    return cudaSuccess;
}
cudaError_t cudaMemPoolSetAttribute(cudaMemPool_t, cudaMemPoolAttr, void*) { return cudaSuccess; }
cudaError_t cudaMemPoolTrimTo(cudaMemPool_t, size_t) { return cudaSuccess; }
cudaError_t cudaMemPoolDestroy(cudaMemPool_t) { return cudaSuccess; }

cudaError_t cudaMemGetInfo(size_t* free, size_t* total) {
    return api_call([&] {
        finish_frees();
        *total = memory().capacity();
        *free = *total - memory().used();
    });
}

cudaError_t cudaPointerGetAttributes(cudaPointerAttributes* attributes, const void* ptr) {
    return api_call([&] {
        *attributes = {};
        attributes->hostPointer = const_cast<void*>(ptr);
        if (!memory().is_live(address_of(ptr), 1)) return;
        const Residence residence = memory().residence(address_of(ptr));
        attributes->type = residence == Residence::kDevice   ? cudaMemoryTypeDevice
                           : residence == Residence::kPinned ? cudaMemoryTypeHost
                                                             : cudaMemoryTypeManaged;
        attributes->device = memory().device(address_of(ptr));
        attributes->devicePointer = attributes->hostPointer;
        if (residence == Residence::kDevice) attributes->hostPointer = nullptr;
    });
}

cudaError_t cudaMemcpyAsync(void* dst, const void* src, size_t count, cudaMemcpyKind kind,
                            cudaStream_t stream) {
    if (count == 0) return cudaSuccess;
    return api_call([&] {
        const bool both = kind == cudaMemcpyDeviceToDevice;
        enqueue(stream, [=] {
            std::memmove(reachable(dst, count, both || kind == cudaMemcpyHostToDevice),
                         reachable(src, count, both || kind == cudaMemcpyDeviceToHost), count);
            memory().note_written(address_of(dst), count);
        });
        // A copy from or to pageable memory is done with it when the call returns.
        if (!memory().owns(address_of(dst)) || !memory().owns(address_of(src))) finish(stream);
        if (on_device(dst) == on_device(src)) return;
        Totals& totals = Report::instance().totals;
        (on_device(dst) ? totals.bytes_to_device : totals.bytes_to_host) += count;
        ++totals.copies;
    });
}
cudaError_t cudaMemcpy(void* dst, const void* src, size_t count, cudaMemcpyKind kind) {
    const cudaError_t error = cudaMemcpyAsync(dst, src, count, kind, nullptr);
    cudaStreamQuery(nullptr);
    return error;
}

cudaError_t cudaMemsetAsync(void* ptr, int value, size_t count, cudaStream_t stream) {
    if (count == 0) return cudaSuccess;
    return api_call([&] {
        enqueue(stream, [=] {
            std::memset(reachable(ptr, count, true), value, count);
            memory().note_written(address_of(ptr), count);
        });
    });
}
cudaError_t cudaMemset(void* ptr, int value, size_t count) {
    return cudaMemsetAsync(ptr, value, count, nullptr);
}

cudaError_t cudaMemcpyToSymbol(const void* symbol, const void* src, size_t count, size_t offset,
                               cudaMemcpyKind kind) {
    return cudaMemcpy(symbol_pointer(symbol, offset), src, count, kind);
}
cudaError_t cudaMemcpyFromSymbol(void* dst, const void* symbol, size_t count, size_t offset,
                                 cudaMemcpyKind kind) {
    return cudaMemcpy(dst, symbol_pointer(symbol, offset), count, kind);
}

}  // extern "C"
