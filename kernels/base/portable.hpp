// What code needs in order to compile for both the host and the device.
#pragma once

#include <atomic>
#include <cstdint>
#include <type_traits>

#ifdef __CUDACC__
#include <cuda/atomic>
#define GPUTSP_HD __host__ __device__
#else
#define GPUTSP_HD
#endif

// For loops of a few turns, where a device would spend more on entering an unrolled one.
#ifdef __CUDA_ARCH__
#define GPUTSP_ROLLED _Pragma("unroll 1")
#else
#define GPUTSP_ROLLED
#endif

#define GPUTSP_INLINE GPUTSP_HD inline __attribute__((always_inline))

// For a function whose steps are too small to be worth a call each. With a sanitizer's checks in
// each, it would take minutes to compile.
#if defined(__CUDACC__) || defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define GPUTSP_FLATTEN
#else
#define GPUTSP_FLATTEN __attribute__((flatten))
#endif

namespace gputsp::detail {

#ifdef __CUDA_ARCH__
inline constexpr bool kOnDevice = true;
#else
inline constexpr bool kOnDevice = false;
#endif

/// A stop or a city, by index.
using City = std::int32_t;
inline constexpr City kNoCity = -1;

/// The search's unit of cost. Whole numbers make every gain exact, so no search can cycle.
using Weight = std::int64_t;
inline constexpr Weight kHugeWeight = Weight{1} << 62;

// By value, unlike std::min and std::max, so that device code may pass constants.
template <class T>
GPUTSP_INLINE T lesser(T a, T b) {
    return b < a ? b : a;
}

template <class T>
GPUTSP_INLINE T greater(T a, T b) {
    return a < b ? b : a;
}

template <class T>
GPUTSP_INLINE void exchange(T& a, T& b) {
    const T held = a;
    a = b;
    b = held;
}

template <class T>
GPUTSP_HD constexpr T ceil_div(T dividend, T divisor) {
    return (dividend + divisor - 1) / divisor;
}

/// `bits` must not be zero.
GPUTSP_INLINE int lowest_bit(unsigned bits) {
#ifdef __CUDA_ARCH__
    return __ffs(static_cast<int>(bits)) - 1;
#else
    return __builtin_ctz(bits);
#endif
}

GPUTSP_INLINE int count_bits(unsigned bits) {
#ifdef __CUDA_ARCH__
    return __popc(bits);
#else
    return __builtin_popcount(bits);
#endif
}

/// The index of the range of `offsets` (count + 1 ascending values) that holds `item`.
GPUTSP_INLINE int range_of(const int* offsets, int count, int item) {
    int low = 0;
    for (int high = count; high - low > 1;) {
        const int middle = (low + high) / 2;
        (offsets[middle] <= item ? low : high) = middle;
    }
    return low;
}

// The atomics below are relaxed: their results are read only after the parallel loop has ended.

template <class T>
GPUTSP_INLINE void atomic_min(T& target, T value) {
#ifdef __CUDA_ARCH__
    cuda::atomic_ref<T, cuda::thread_scope_device>(target).fetch_min(value,
                                                                     cuda::memory_order_relaxed);
#else
    const std::atomic_ref<T> shared(target);
    T seen = shared.load(std::memory_order_relaxed);
    while (value < seen && !shared.compare_exchange_weak(seen, value, std::memory_order_relaxed)) {
    }
#endif
}

template <class T>
GPUTSP_INLINE void atomic_add(T& target, std::type_identity_t<T> value) {
#ifdef __CUDA_ARCH__
    cuda::atomic_ref<T, cuda::thread_scope_device>(target).fetch_add(value,
                                                                     cuda::memory_order_relaxed);
#else
    std::atomic_ref<T>(target).fetch_add(value, std::memory_order_relaxed);
#endif
}

/// Stores `value` if `target` holds `expected`. Returns what it held.
GPUTSP_INLINE int atomic_claim(int& target, int expected, int value) {
#ifdef __CUDA_ARCH__
    return atomicCAS(&target, expected, value);
#else
    std::atomic_ref<int>(target).compare_exchange_strong(expected, value,
                                                         std::memory_order_relaxed);
    return expected;
#endif
}

}  // namespace gputsp::detail
