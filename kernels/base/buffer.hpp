#pragma once

#include <cassert>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

namespace gputsp::detail {

/// The memory that a backend computes in.
class Memory {
public:
    virtual ~Memory() = default;
    [[nodiscard]] virtual bool is_on_device() const = 0;
    [[nodiscard]] virtual void* allocate(std::size_t bytes) = 0;
    virtual void release(void* data, std::size_t bytes) noexcept = 0;
    virtual void copy_in(void* target, const void* host_source, std::size_t bytes) = 0;
    /// Returns once the bytes have arrived.
    virtual void copy_out(void* host_target, const void* source, std::size_t bytes) = 0;
};

/// An uninitialised array in a backend's memory. Kernels get its pointer; the host reaches the
/// items only through the copies named here.
template <class T>
class Buffer {
public:
    Buffer() = default;
    Buffer(Memory& memory, std::size_t size)
        : memory_(&memory),
          data_(size == 0 ? nullptr : static_cast<T*>(memory.allocate(size * sizeof(T)))),
          size_(size) {}
    Buffer(Buffer&& other) noexcept { swap(other); }
    Buffer& operator=(Buffer&& other) noexcept {
        Buffer(std::move(other)).swap(*this);
        return *this;
    }
    ~Buffer() {
        if (data_ != nullptr) memory_->release(data_, size_ * sizeof(T));
    }

    [[nodiscard]] static Buffer upload(Memory& memory, std::span<const T> items) {
        Buffer buffer(memory, items.size());
        if (!items.empty()) memory.copy_in(buffer.data_, items.data(), items.size_bytes());
        return buffer;
    }

    [[nodiscard]] std::vector<T> download() const {
        std::vector<T> items(size_);
        if (size_ != 0) memory_->copy_out(items.data(), data_, size_ * sizeof(T));
        return items;
    }

    [[nodiscard]] T download(std::size_t index) const {
        assert(index < size_);
        T item;
        memory_->copy_out(&item, data_ + index, sizeof(T));
        return item;
    }

    [[nodiscard]] T* data() const { return data_; }
    [[nodiscard]] int size() const { return static_cast<int>(size_); }
    [[nodiscard]] bool empty() const { return size_ == 0; }

private:
    void swap(Buffer& other) noexcept {
        std::swap(memory_, other.memory_);
        std::swap(data_, other.data_);
        std::swap(size_, other.size_);
    }

    Memory* memory_ = nullptr;
    T* data_ = nullptr;
    std::size_t size_ = 0;
};

}  // namespace gputsp::detail
