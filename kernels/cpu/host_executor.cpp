#include "cpu/host_executor.hpp"

#include <sys/mman.h>

#include <cstring>
#include <new>
#include <numeric>

namespace gputsp::detail {
namespace {

constexpr std::align_val_t kAlignment{64};

// Large arrays bypass malloc, which would keep what one stage frees while the next maps more.
constexpr std::size_t kMappedBytes = std::size_t{2} << 20;

}  // namespace

void* HostExecutor::allocate(std::size_t bytes) {
    if (bytes < kMappedBytes) return ::operator new(bytes, kAlignment);
    void* const data =
        mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (data == MAP_FAILED) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
    madvise(data, bytes, MADV_HUGEPAGE);  // Only a hint; it spares most page faults.
#endif
    return data;
}

void HostExecutor::release(void* data, std::size_t bytes) noexcept {
    if (bytes < kMappedBytes) {
        ::operator delete(data, kAlignment);
    } else {
        munmap(data, bytes);
    }
}

void HostExecutor::copy_in(void* target, const void* source, std::size_t bytes) {
    std::memcpy(target, source, bytes);
}

void HostExecutor::copy_out(void* target, const void* source, std::size_t bytes) {
    std::memcpy(target, source, bytes);
}

int HostExecutor::scan(int* values, int count) {
    values[count] = 0;
    std::exclusive_scan(values, values + count + 1, values, 0);
    return values[count];
}

Ranges HostExecutor::group(const int* keys, int count, int buckets) {
    Ranges ranges{Buffer<int>(*this, count), filled(*this, buckets + 1, 0)};
    int* const offsets = ranges.offsets.data();
    int* const items = ranges.items.data();
    // Most keys come in long runs, so each run is counted and placed as a whole.
    const auto for_each_run = [&](const auto& visit) {
        for (int end = count, begin = 0; end > 0; end = begin) {
            if (constexpr int kAhead = 16; end > 2 * kAhead) {  // For keys that do not.
                __builtin_prefetch(offsets + keys[end - 2 * kAhead]);
                __builtin_prefetch(items + offsets[keys[end - kAhead]]);
            }
            for (begin = end - 1; begin > 0 && keys[begin - 1] == keys[end - 1];) --begin;
            visit(keys[begin], begin, end - begin);
        }
    };
    for_each_run([&](int key, int, int length) { offsets[key] += length; });
    std::inclusive_scan(offsets, offsets + buckets + 1, offsets);
    for_each_run([&](int key, int begin, int length) {
        offsets[key] -= length;
        std::iota(items + offsets[key], items + offsets[key] + length, begin);
    });
    return ranges;
}

Ranges HostExecutor::trace(const Link* links, int count) {
    Buffer<int> item_buffer(*this, count);
    const Buffer<bool> seen_buffer = filled(*this, count, false);
    int* const items = item_buffer.data();
    bool* const seen = seen_buffer.data();
    std::vector<int> offsets{0};
    for (int first = 0, written = 0; written < count; ++first) {
        if (seen[first]) continue;
        int node = first;
        int previous = links[first].to[1];
        do {
            seen[node] = true;
            items[written++] = node;
            previous = std::exchange(node, links[node].to[0] ^ links[node].to[1] ^ previous);
        } while (node != first);
        offsets.push_back(written);
    }
    return {std::move(item_buffer), Buffer<int>::upload(*this, offsets)};
}

}  // namespace gputsp::detail
