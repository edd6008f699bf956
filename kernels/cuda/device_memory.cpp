#include "cuda/device_memory.hpp"

#include <bit>
#include <cstdint>
#include <cstdlib>
#include <gputsp/error.hpp>

#include "base/text.hpp"

// It is null unless tests/ptxsim is loaded.
extern "C" [[gnu::weak, gnu::visibility("default")]] void ptxsim_use_block(void* block,
                                                                           std::size_t size,
                                                                           std::size_t used,
                                                                           cudaStream_t stream);

namespace gputsp::detail {
namespace {

/// Throws if an allocation failed for any other reason.
bool has_room(cudaError_t status) {
    if (status != cudaErrorMemoryAllocation) check(status, "allocating memory");
    if (status != cudaSuccess) static_cast<void>(cudaGetLastError());
    return status == cudaSuccess;
}

/// A pool of its own keeps the library from changing the settings of the device's default pool.
class PoolAllocator final : public DeviceAllocator {
public:
    explicit PoolAllocator(int device) {
        cudaMemPoolProps properties{};
        properties.allocType = cudaMemAllocationTypePinned;
        properties.location.type = cudaMemLocationTypeDevice;
        properties.location.id = device;
        check(cudaMemPoolCreate(&pool_, &properties), "creating a memory pool");
    }
    PoolAllocator(const PoolAllocator&) = delete;
    PoolAllocator& operator=(const PoolAllocator&) = delete;
    // A destructor has nobody to tell of a failure, and the next checked call reports a lasting
    // one.
    ~PoolAllocator() override { static_cast<void>(cudaMemPoolDestroy(pool_)); }

    void* allocate(std::size_t bytes, Stream stream) override {
        void* data = nullptr;
        return has_room(cudaMallocFromPoolAsync(&data, bytes, pool_, stream)) ? data : nullptr;
    }

    void deallocate(void* data, std::size_t /*bytes*/, Stream stream) noexcept override {
        static_cast<void>(cudaFreeAsync(data, stream));
    }

private:
    cudaMemPool_t pool_ = nullptr;
};

/// For devices without pools, as some virtual ones are, and for sanitizers, which pad these blocks.
class PlainAllocator final : public DeviceAllocator {
public:
    void* allocate(std::size_t bytes, Stream /*stream*/) override {
        void* data = nullptr;
        return has_room(cudaMalloc(&data, bytes)) ? data : nullptr;
    }

    void deallocate(void* data, std::size_t /*bytes*/, Stream stream) noexcept override {
        static_cast<void>(cudaStreamSynchronize(stream));
        static_cast<void>(cudaFree(data));
    }
};

bool wants_exact_memory() {
    const char* const setting = std::getenv("GPUTSP_EXACT_MEMORY");
    return setting != nullptr && std::string_view(setting) == "1";
}

}  // namespace

DeviceMemory::DeviceMemory(const DeviceSetup& setup)
    : device_(setup.device.value_or(current_device())), is_exact_(wants_exact_memory()) {
    check_device(device_);
    const DeviceScope scope(device_);
    cudaDeviceProp properties{};
    check(cudaGetDeviceProperties(&properties, device_), "reading the device's properties");
    name_ = static_cast<const char*>(properties.name);
    multiprocessors_ = properties.multiProcessorCount;
    shared_bytes_ = static_cast<int>(properties.sharedMemPerMultiprocessor);
    if (!setup.stream) own_stream_ = make_stream();
    stream_ = setup.stream.value_or(own_stream_.get());
    if (setup.allocator) {
        allocator_ = setup.allocator;
    } else if (has_memory_pools(device_) && !is_exact_) {
        allocator_ = std::make_shared<PoolAllocator>(device_);
    } else {
        allocator_ = std::make_shared<PlainAllocator>();
    }
}

DeviceMemory::~DeviceMemory() {
    try {
        const DeviceScope scope(device_);
        trim();
        allocator_.reset();
        last_event_.reset();
        own_stream_.reset();
    } catch (const std::exception&) {
        kept_.clear();  // The runtime is gone, and its memory with it.
    }
}

/// Eight sizes to a doubling, so that similar requests share blocks.
std::size_t DeviceMemory::block_size(std::size_t bytes) const {
    const std::size_t step = is_exact_ ? 1 : std::max<std::size_t>(256, std::bit_floor(bytes) / 8);
    return (bytes + step - 1) / step * step;
}

void* DeviceMemory::take_block(std::size_t size) {
    if (const auto kept = kept_.find(size); kept != kept_.end())
        return kept_.extract(kept).mapped();
    const auto attempt = [&]() -> void* {
        try {
            return allocator_->allocate(size, stream_);
        } catch (const std::bad_alloc&) {
            return nullptr;
        }
    };
    if (void* const block = attempt()) return block;
    trim();
    wait();  // A pool gives memory back to the device only then.
    if (void* const block = attempt()) return block;
    throw OutOfDeviceMemory(text(name_, " has no room for another ", size, " bytes"));
}

void DeviceMemory::mark_used(void* block, std::size_t size, std::size_t used) const {
    if (ptxsim_use_block != nullptr) ptxsim_use_block(block, size, used, stream_);
}

void* DeviceMemory::allocate(std::size_t bytes) {
    void* const block = take_block(block_size(bytes));
    mark_used(block, block_size(bytes), bytes);
    return block;
}

void DeviceMemory::release(void* data, std::size_t bytes) noexcept {
    const std::size_t size = block_size(bytes);
    if (is_exact_) return allocator_->deallocate(data, size, stream_);
    try {
        kept_.emplace(size, data);
        mark_used(data, size, 0);
    } catch (const std::bad_alloc&) {
        allocator_->deallocate(data, size, stream_);
    }
}

void DeviceMemory::trim() noexcept {
    for (const auto& [size, block] : kept_) {
        mark_used(block, size, size);  // The caller's allocator may hand it out again.
        allocator_->deallocate(block, size, stream_);
    }
    kept_.clear();
}

void DeviceMemory::copy_in(void* target, const void* source, std::size_t bytes) {
    check(cudaMemcpyAsync(target, source, bytes, cudaMemcpyHostToDevice, stream_),
          "copying to the device");
    // The source may be a temporary, and CUDA does not promise to have read it when the call
    // returns.
    wait();
}

void DeviceMemory::copy_out(void* target, const void* source, std::size_t bytes) {
    check(cudaMemcpyAsync(target, source, bytes, cudaMemcpyDeviceToHost, stream_),
          "copying from the device");
    wait();
}

void DeviceMemory::wait() const { check(cudaStreamSynchronize(stream_), "running kernels"); }

double DeviceMemory::clock() {
    Event event = record_event(stream_);
    seconds_ += seconds_between(last_event_ ? last_event_ : event, event);
    last_event_ = std::move(event);
    return seconds_;
}

}  // namespace gputsp::detail
