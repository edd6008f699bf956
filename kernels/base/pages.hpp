// Hints to the system about large blocks of memory.
#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <memory>

#include "base/parallel.hpp"

namespace gputsp::detail {

inline constexpr std::size_t kHugePageBytes = std::size_t{2} << 20;

/// Asks for huge pages for a large block, which spares most page faults and misses of the TLB. The
/// advice takes in whole pages at both ends, so that a mapping of its own stays in one piece.
inline void prefer_huge_pages([[maybe_unused]] void* data, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
    const std::size_t before = reinterpret_cast<std::uintptr_t>(data) % sysconf(_SC_PAGESIZE);
    if (bytes >= kHugePageBytes)
        madvise(static_cast<char*>(data) - before, before + bytes, MADV_HUGEPAGE);  // Only a hint.
#endif
}

/// Has all cores map the room of a string or a vector that one thread is about to fill. Page faults
/// would be most of that thread's time.
template <class Container>
void map_pages([[maybe_unused]] Container& items) {
#ifdef MADV_POPULATE_WRITE
    constexpr std::size_t kBytes = 1 << 17;
    void* first = items.data();
    std::size_t room = items.capacity() * sizeof items[0];
    if (std::align(kBytes, kBytes, first, room) == nullptr) return;
    parallel_tasks(static_cast<int>(room / kBytes), [&](int i) {
        madvise(static_cast<char*>(first) + i * kBytes, kBytes,
                MADV_POPULATE_WRITE);  // Only a hint.
    });
#endif
}

}  // namespace gputsp::detail
