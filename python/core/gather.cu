#include <algorithm>

#include "cuda/device.hpp"
#include "gather.hpp"

namespace gputsp::python {
namespace {

__device__ float half_to_float(unsigned bits) {
    const unsigned exponent = bits >> 10 & 31;
    const unsigned fraction = bits & 1023;
    const float size = exponent == 0    ? static_cast<float>(fraction) * 0x1p-24F
                       : exponent == 31 ? NAN
                                        : __uint_as_float((exponent + 112) << 23 | fraction << 13);
    return bits >> 15 != 0 ? -size : size;
}

__device__ double whole_to_double(std::uint64_t size) {
    const bool fits = size == 0 || size >> (__ffsll(static_cast<long long>(size)) - 1) >> 53 == 0;
    return fits ? static_cast<double>(size) : NAN;
}

/// Byte by byte, since an item need not be aligned.
__device__ double read_item(const char* item, char kind, int bytes) {
    std::uint64_t bits = 0;
    for (int i = 0; i < bytes; ++i)
        bits |= std::uint64_t{static_cast<unsigned char>(item[i])} << 8 * i;
    const auto low = static_cast<unsigned>(bits);
    if (kind == 'B') return __uint_as_float(low << 16);
    if (kind == 'f' && bytes == 8) return __longlong_as_double(static_cast<long long>(bits));
    if (kind == 'f') return bytes == 4 ? __uint_as_float(low) : half_to_float(low);
    const std::uint64_t sign = std::uint64_t{1} << (8 * bytes - 1);
    return kind == 'i' && bits >= sign ? -whole_to_double(2 * sign - bits) : whole_to_double(bits);
}

__global__ void gather_kernel(StridedArray array, std::int64_t count, double* target) {
    const std::int64_t step = std::int64_t{gridDim.x} * blockDim.x;
    for (std::int64_t i = blockIdx.x * blockDim.x + threadIdx.x; i < count; i += step) {
        const std::int64_t row = i / array.shape[2];
        const std::int64_t offset = row / array.shape[1] * array.strides[0] +
                                    row % array.shape[1] * array.strides[1] +
                                    i % array.shape[2] * array.strides[2];
        target[i] = read_item(array.data + offset, array.kind, array.item_bytes);
    }
}

}  // namespace

void gather(const StridedArray& array, double* target, cudaStream_t stream) {
    constexpr int kBlock = 256;
    const std::int64_t count = array.shape[0] * array.shape[1] * array.shape[2];
    cudaLaunchConfig_t config{};
    config.gridDim = dim3(std::min<std::int64_t>(count / kBlock + 1, 4096));
    config.blockDim = dim3(kBlock);
    config.stream = stream;
    detail::check(cudaLaunchKernelEx(&config, gather_kernel, array, count, target),
                  "gathering the points");
}

}  // namespace gputsp::python
