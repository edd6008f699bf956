// Picks the version of a Highway kernel that suits this processor. Highway's own dispatch is in its
// shared library, which times the clock for milliseconds whenever it is loaded.
#pragma once

namespace gputsp::detail {

/// Those that were not compiled are null.
template <class Kernel>
Kernel widest_of([[maybe_unused]] Kernel avx512, [[maybe_unused]] Kernel avx2,
                 [[maybe_unused]] Kernel sse4, Kernel baseline) {
#ifdef __x86_64__
    const bool has_avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") &&
                          __builtin_cpu_supports("fma");
    const bool has_avx512 = __builtin_cpu_supports("avx512vl") &&
                            __builtin_cpu_supports("avx512dq") &&
                            __builtin_cpu_supports("avx512bw");
    if (avx512 != nullptr && has_avx512) return avx512;
    if (avx2 != nullptr && has_avx2) return avx2;
    if (sse4 != nullptr && __builtin_cpu_supports("sse4.2")) return sse4;
#endif
    return baseline;
}

}  // namespace gputsp::detail

#define GPUTSP_WIDEST(kernel)                                                      \
    widest_of<decltype(&HWY_STATIC_DISPATCH(kernel))>(                             \
        HWY_CHOOSE_AVX3(kernel), HWY_CHOOSE_AVX2(kernel), HWY_CHOOSE_SSE4(kernel), \
        &HWY_STATIC_DISPATCH(kernel))
