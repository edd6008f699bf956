#include "memory.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <cstring>
#include <span>

#include "fault.hpp"
#include "report.hpp"
#include "settings.hpp"

namespace ptxsim {
namespace {

template <class T>
T* reserve(std::size_t count) {
    void* start = mmap(nullptr, count * sizeof(T), PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (start == MAP_FAILED) throw Fault("cannot reserve address space (is ulimit -v set?)");
    return static_cast<T*>(start);
}

}  // namespace

GlobalMemory& GlobalMemory::instance() {
    // Never destroyed: programs free device memory from their own static destructors.
    static auto* memory = new GlobalMemory;
    return *memory;
}

GlobalMemory::GlobalMemory()
    : history_(reserve<History>(kSpan)),
      live_bytes_(reserve<std::uint16_t>(kSpan / kPage)),
      capacity_(setting("PTXSIM_MEMORY_MB", 4096) << 20U),
      checks_unwritten_(setting("PTXSIM_RACES", 1) != 0) {
    auto* views = reserve<unsigned char>(2 * kSpan);
    mprotect(views, kSpan, PROT_NONE);
    device_view_ = reinterpret_cast<Address>(views);
    host_view_ = views + kSpan;
}

void* GlobalMemory::allocate(std::size_t bytes, Residence residence, int device) {
    const bool counted = residence == Residence::kDevice;
    if ((counted && bytes > capacity_ - used_) || bytes > kSpan - next_) return nullptr;

    const std::size_t start = next_;
    next_ += (bytes / kPage + 2) * kPage;  // leaves a dead page behind every allocation
    allocations_[start] = {bytes, residence, device};
    set_live(start, bytes);
    if (!counted) return host_view_ + start;

    used_ += bytes;
    Totals& totals = Report::instance().totals;
    totals.peak_device_bytes = std::max<std::uint64_t>(totals.peak_device_bytes, used_);
    ++totals.allocations;
    return host_view_ - kSpan + start;
}

bool GlobalMemory::release(void* pointer) {
    const auto address = reinterpret_cast<Address>(pointer);
    const auto found = owns(address) ? allocations_.find(offset(address)) : allocations_.end();
    if (found == allocations_.end()) return false;

    const auto [start, allocation] = *found;
    set_dead(start, allocation.bytes);
    if (allocation.residence == Residence::kDevice) used_ -= allocation.bytes;
    allocations_.erase(found);
    return true;
}

void GlobalMemory::renew(void* block, std::size_t size, std::size_t used) {
    const auto address = reinterpret_cast<Address>(block);
    const auto found = owns(address) ? allocations_.find(offset(address)) : allocations_.end();
    if (found == allocations_.end() || found->second.bytes != size) return;
    set_dead(found->first, size);
    set_live(found->first, std::min(size, used));
}

void GlobalMemory::note_written(Address address, std::size_t bytes) {
    if (!checks_unwritten_ || !owns(address)) return;
    for (History& byte : std::span(history(address), bytes)) byte.note_written();
}

void GlobalMemory::set_live(std::size_t start, std::size_t bytes) {
    for (std::size_t done = 0; done < bytes; done += kPage)
        live_bytes_[(start + done) / kPage] = std::min(kPage, bytes - done);
    std::memset(host_view_ + start, kPoison, bytes);
    // The host writes to the other kinds unseen.
    if (allocations_.at(start).residence != Residence::kDevice)
        note_written(device_view_ + start, bytes);
}

void GlobalMemory::set_dead(std::size_t start, std::size_t bytes) {
    const std::size_t pages = (bytes + kPage - 1) / kPage;
    std::fill_n(live_bytes_ + start / kPage, pages, 0);
    madvise(host_view_ + start, pages * kPage, MADV_DONTNEED);
    madvise(history_ + start, pages * kPage * sizeof(History), MADV_DONTNEED);
}

bool GlobalMemory::is_live(Address address, std::size_t bytes) const {
    if (!owns(address) || bytes > kSpan - offset(address)) return false;
    for (std::size_t at = offset(address), end = at + bytes; at < end;) {
        const std::size_t page = at / kPage;
        at = std::min(end, (page + 1) * kPage);
        if (at - page * kPage > live_bytes_[page]) return false;
    }
    return true;
}

Residence GlobalMemory::residence(Address address) const {
    return std::prev(allocations_.upper_bound(offset(address)))->second.residence;
}

}  // namespace ptxsim
