// A device, a stream and the memory used on it.
#pragma once

#include <gputsp/device.hpp>
#include <map>
#include <string>

#include "base/buffer.hpp"
#include "cuda/device.hpp"

namespace gputsp::detail {

/// Released blocks are kept and handed out again. All work is on one stream, so that is safe
/// without waiting, and a second solve of the same size allocates nothing.
///
/// That hides overruns and stale reads from compute-sanitizer. With GPUTSP_EXACT_MEMORY=1 in the
/// environment, each buffer is an allocation of its own size, and is freed at once.
class DeviceMemory : public Memory {
public:
    explicit DeviceMemory(const DeviceSetup& setup);
    DeviceMemory(const DeviceMemory&) = delete;
    DeviceMemory& operator=(const DeviceMemory&) = delete;
    ~DeviceMemory() override;

    [[nodiscard]] bool is_on_device() const override { return true; }
    [[nodiscard]] void* allocate(std::size_t bytes) override;
    void release(void* data, std::size_t bytes) noexcept override;
    void copy_in(void* target, const void* source, std::size_t bytes) override;
    void copy_out(void* target, const void* source, std::size_t bytes) override;

    [[nodiscard]] int device() const { return device_; }
    [[nodiscard]] cudaStream_t stream() const { return stream_; }
    [[nodiscard]] const std::string& device_name() const { return name_; }
    [[nodiscard]] int multiprocessors() const { return multiprocessors_; }
    /// Of each multiprocessor.
    [[nodiscard]] int shared_bytes() const { return shared_bytes_; }
    void wait() const;
    /// Gives the kept blocks back to the allocator.
    void trim() noexcept;

    /// The time between events on the stream, summed from the first call to this one.
    [[nodiscard]] double clock();

private:
    [[nodiscard]] std::size_t block_size(std::size_t bytes) const;
    [[nodiscard]] void* take_block(std::size_t size);
    /// Tells the simulator, if that is what runs, how much of a block is in bounds from here on.
    void mark_used(void* block, std::size_t size, std::size_t used) const;

    int device_;
    bool is_exact_;
    std::string name_;
    int multiprocessors_ = 0;
    int shared_bytes_ = 0;
    OwnStream own_stream_;
    cudaStream_t stream_ = nullptr;
    std::shared_ptr<DeviceAllocator> allocator_;
    std::multimap<std::size_t, void*> kept_;
    Event last_event_;
    double seconds_ = 0;
};

}  // namespace gputsp::detail
