#include "cpu/host_executor.hpp"
#include "base/pages.hpp"

#include <sys/mman.h>

#include <cstring>
#include <new>
#include <numeric>

namespace gputsp::detail {
namespace {

constexpr std::align_val_t kAlignment{64};

// Large arrays bypass malloc, which would keep what one stage frees while the next maps more.
constexpr std::size_t kMappedBytes = kHugePageBytes;

}  // namespace

void* HostExecutor::allocate(std::size_t bytes) {
    if (bytes < kMappedBytes) return ::operator new(bytes, kAlignment);
    void* const data =
        mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (data == MAP_FAILED) throw std::bad_alloc();
    prefer_huge_pages(data, bytes);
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
    // Each block has a count for every bucket, so many buckets allow few blocks.
    const int block = static_cast<int>(
        std::clamp<std::int64_t>(std::int64_t{8} * buckets, 2 * kBlock, INT32_MAX / 2));
    const int blocks = std::max(1, ceil_div(count, block));
    Ranges ranges{Buffer<int>(*this, count), Buffer<int>(*this, buckets + 1)};
    const Buffer<int> end_buffer = filled(*this, blocks * buckets, 0);
    int* const items = ranges.items.data();
    // Most keys come in long runs, so each run is counted and placed as a whole.
    const auto for_each_run = [&](const auto& visit) {
        parallel_blocks(count, block, [&](int first, int last) {
            int* const ends = end_buffer.data() + first / block * buckets;
            for (int end = last, begin = 0; end > first; end = begin) {
                if (constexpr int kAhead = 16; end > first + 2 * kAhead) {  // For keys that do not.
                    __builtin_prefetch(ends + keys[end - 2 * kAhead]);
                    __builtin_prefetch(items + ends[keys[end - kAhead]]);
                }
                for (begin = end - 1; begin > first && keys[begin - 1] == keys[end - 1];) --begin;
                visit(ends[keys[begin]], begin, end - begin);
            }
        });
    };
    for_each_run([](int& end, int, int length) { end += length; });
    for (int bucket = 0, total = 0; bucket < buckets; ++bucket) {
        ranges.offsets.data()[bucket] = total;
        for (int i = 0; i < blocks; ++i) total = end_buffer.data()[i * buckets + bucket] += total;
    }
    ranges.offsets.data()[buckets] = count;
    for_each_run([&](int& end, int begin, int length) {
        end -= length;
        std::iota(items + end, items + end + length, begin);
    });
    return ranges;
}

}  // namespace gputsp::detail
