#pragma once

#include <cstddef>
#include <cstdint>
#include <map>

namespace ptxsim {

using Address = std::uint64_t;

// Fills fresh memory, so that code which relies on zeroes fails.
constexpr unsigned char kPoison = 0xCD;

// The latest write and read of one byte, as stamps (see races.hpp).
struct History {
    std::uint64_t write = 0, read = 0;

    bool is_written() const { return write != 0; }
    // As a write at the beginning of time, which races with nothing.
    void note_written() { write += write == 0; }
};

enum class Residence { kDevice, kPinned, kManaged };

// Global memory. Device pointers lie in an unreadable range, so the host crashes on them as it
// would beside a real GPU; the bytes live in a twin range. No address is ever handed out twice.
class GlobalMemory {
public:
    static GlobalMemory& instance();

    // Null once the device's capacity is used up.
    void* allocate(std::size_t bytes, Residence residence, int device);
    bool release(void* pointer);
    // Makes a block as fresh, with only its first `used` bytes in bounds. It does nothing to a
    // block that is only a part of an allocation.
    void renew(void* block, std::size_t size, std::size_t used);
    // For what a copy or a fill has written.
    void note_written(Address address, std::size_t bytes);
    bool checks_unwritten() const { return checks_unwritten_; }

    bool owns(Address address) const { return address - device_view_ < 2 * kSpan; }
    bool is_live(Address address, std::size_t bytes) const;
    Residence residence(Address address) const;
    int device(Address live) const {
        return std::prev(allocations_.upper_bound(offset(live)))->second.device;
    }
    unsigned char* bytes(Address address) const { return host_view_ + offset(address); }
    History* history(Address address) const { return history_ + offset(address); }

    std::size_t capacity() const { return capacity_; }
    std::size_t used() const { return used_; }

private:
    static constexpr std::size_t kSpan = std::size_t{1} << 38U;
    static constexpr std::size_t kPage = 4096;

    struct Allocation {
        std::size_t bytes;
        Residence residence;
        int device;
    };

    GlobalMemory();
    void set_live(std::size_t start, std::size_t bytes);
    void set_dead(std::size_t start, std::size_t bytes);
    std::size_t offset(Address address) const { return (address - device_view_) % kSpan; }

    Address device_view_;
    unsigned char* host_view_;
    History* history_;
    std::uint16_t* live_bytes_;  // per page
    std::map<std::size_t, Allocation> allocations_;
    std::size_t next_ = kPage, used_ = 0, capacity_;
    bool checks_unwritten_;
};

}  // namespace ptxsim
