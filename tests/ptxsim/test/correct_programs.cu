// Correct CUDA programs, mostly NVIDIA's own, checked against the host's standard library.

#include <cooperative_groups.h>
#include <cooperative_groups/reduce.h>
#include <thrust/binary_search.h>
#include <thrust/copy.h>
#include <thrust/device_vector.h>
#include <thrust/extrema.h>
#include <thrust/partition.h>
#include <thrust/reduce.h>
#include <thrust/scan.h>
#include <thrust/sort.h>
#include <thrust/transform.h>
#include <thrust/unique.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cub/cub.cuh>
#include <exception>
#include <numeric>
#include <random>
#include <vector>

// The build has put them there, with the settings that the library gives them.
namespace cub = gputsp::cub;
namespace thrust = gputsp::thrust;

namespace {

constexpr int kCount = 30'011;
constexpr int kThreads = 128;
int failures = 0;

void check(const char* what, bool holds) {
    std::printf("%s %s\n", holds ? "ok    " : "FAILED", what);
    failures += !holds;
}

template <class T>
std::vector<T> fetch(const thrust::device_vector<T>& device) {
    std::vector<T> host(device.size());
    thrust::copy(device.begin(), device.end(), host.begin());
    return host;
}

template <class T>
std::vector<T> random_values(double low, double high) {
    std::mt19937 random(7);  // NOLINT(bugprone-random-generator-seed): tests must repeat.
    std::uniform_real_distribution<double> uniform(low, high);
    std::vector<T> values(kCount);
    for (T& value : values) value = static_cast<T>(uniform(random));
    return values;
}

void check_sorting() {
    const auto keys = random_values<int>(-5000, 5000);
    std::vector<int> order(kCount);
    std::iota(order.begin(), order.end(), 0);
    thrust::device_vector<int> device_keys = keys, device_order = order;
    thrust::stable_sort_by_key(device_keys.begin(), device_keys.end(), device_order.begin());
    std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return keys[a] < keys[b]; });
    check("radix sort by key", fetch(device_order) == order);

    auto reals = random_values<double>(-1, 1);
    thrust::device_vector<double> device_reals = reals;
    thrust::sort(device_reals.begin(), device_reals.end(),
                 [] __device__(double a, double b) { return fabs(a) < fabs(b); });
    std::sort(reals.begin(), reals.end(), [](double a, double b) { return fabs(a) < fabs(b); });
    check("merge sort", fetch(device_reals) == reals);

    std::vector<int> offsets{0, 0, 3, 40, 300, 2000, kCount};
    thrust::device_vector<int> device_offsets = offsets, in = keys, out(kCount);
    const auto sort_segments = [&](void* scratch, std::size_t& bytes) {
        cub::DeviceSegmentedSort::SortKeys(scratch, bytes, in.data().get(), out.data().get(),
                                           kCount, 6, device_offsets.data().get(),
                                           device_offsets.data().get() + 1);
    };
    std::size_t bytes = 0;
    sort_segments(nullptr, bytes);
    sort_segments(thrust::device_vector<char>(bytes).data().get(), bytes);
    auto expected = keys;
    for (int i = 0; i < 6; ++i)
        std::sort(expected.begin() + offsets[i], expected.begin() + offsets[i + 1]);
    check("segmented sort", fetch(out) == expected);
}

void check_scans_and_selection() {
    auto values = random_values<long>(-1e3, 1e3);
    thrust::device_vector<long> device = values, out(kCount);
    check("reduce", thrust::reduce(device.begin(), device.end()) ==
                        std::reduce(values.begin(), values.end()));
    check("min_element", thrust::min_element(device.begin(), device.end()) - device.begin() ==
                             std::min_element(values.begin(), values.end()) - values.begin());

    std::vector<long> expected(kCount);
    std::inclusive_scan(values.begin(), values.end(), expected.begin());
    thrust::inclusive_scan(device.begin(), device.end(), out.begin());
    check("scan", fetch(out) == expected);

    const auto is_odd = [] __host__ __device__(long x) { return x % 2 != 0; };
    std::stable_partition(values.begin(), values.end(), is_odd);
    thrust::stable_partition(device.begin(), device.end(), is_odd);
    check("partition", fetch(device) == values);

    std::sort(values.begin(), values.end());
    device = values;
    thrust::device_vector<long> keys(kCount), sums(kCount);
    const auto ends = thrust::reduce_by_key(device.begin(), device.end(), device.begin(),
                                            keys.begin(), sums.begin());
    const long first_sum = values[0] * std::count(values.begin(), values.end(), values[0]);
    values.erase(std::unique(values.begin(), values.end()), values.end());
    keys.erase(ends.first, keys.end());
    check("reduce_by_key", fetch(keys) == values && sums[0] == first_sum);
    device.erase(thrust::unique(device.begin(), device.end()), device.end());
    check("unique", fetch(device) == values);
}

template <class T, class Compute>
void check_function(const char* what, double tolerance, Compute compute) {
    const auto values = random_values<T>(-1, 1);
    thrust::device_vector<T> device = values;
    thrust::transform(device.begin(), device.end(), device.begin(), compute);
    check(what,
          std::equal(values.begin(), values.end(), fetch(device).begin(), [&](T input, T got) {
              return std::abs(got - compute(input)) <= tolerance * (1 + std::abs(got));
          }));
}

__host__ __device__ __noinline__ double scramble(double x) {
    const auto bits = static_cast<unsigned long long>(fabs(x) * 1e18) * 0x9E3779B97F4A7C15ULL;
    const auto half = static_cast<short>(bits >> 40U);
    switch (bits % 7) {
        case 0:
            // NOLINTNEXTLINE(bugprone-integer-division): the instruction under test.
            return static_cast<double>(bits / 1'000'003);
        case 1:
            return static_cast<double>(static_cast<long long>(bits) % 977);
        case 2:
            // NOLINTNEXTLINE(bugprone-integer-division,bugprone-signed-bitwise): both under test.
            return half / 13 + (half >> 3);
        case 3:
            return static_cast<double>(static_cast<unsigned __int128>(bits) * bits >> 90U);
        case 4:
            return static_cast<signed char>(bits >> 9U);
        case 5:
            return static_cast<float>(static_cast<int>(bits << 13U | bits >> 51U));
        default:
            return floor(x * 1e3) + ceil(x * 1e5) + rint(x * 1e7);
    }
}

void check_mathematics() {
    check_function<double>("trigonometry", 1e-14, [] __host__ __device__(double x) {
        return acos(x) + sin(x * 1e12) + cos(x) + atan2(x, 0.3) + asin(x);
    });
    check_function<double>("powers", 1e-14, [] __host__ __device__(double x) {
        return pow(x + 2, x) + exp(x) + log(x + 2) + hypot(x, 2.0) + cbrt(x);
    });
    check_function<float>("single precision", 1e-5, [] __host__ __device__(float x) {
        return expf(x) + logf(x + 2) + sinf(x * 50) + hypotf(x, 2) + 1 / sqrtf(x + 2) +
               roundf(x * 9);
    });
    check_function<double>("integers and calls", 0,
                           [] __host__ __device__(double x) { return scramble(x); });
}

// Per block: the smallest value by CUB, and the sum by cooperative groups and atomics.
__global__ void summarise(const int* values, int* minima, int* sum) {
    using Reduce = cub::BlockReduce<int, kThreads>;
    __shared__ Reduce::TempStorage scratch;
    extern __shared__ int tile[];
    tile[threadIdx.x] = values[blockIdx.x * kThreads + threadIdx.x];
    __syncthreads();
    const int value = tile[kThreads - 1 - threadIdx.x];
    const int smallest = Reduce(scratch).Reduce(value, cuda::minimum<>{});
    if (threadIdx.x == 0) minima[blockIdx.x] = smallest;

    namespace cg = cooperative_groups;
    const auto group = cg::tiled_partition<8>(cg::this_thread_block());
    const int part = cg::reduce(group, value, cg::plus<int>());
    if (group.thread_rank() == 0) atomicAdd(sum, part);
}

void check_own_kernel() {
    constexpr int kBlocks = kCount / kThreads;
    const auto values = random_values<int>(-1e4, 1e4);
    thrust::device_vector<int> device = values, minima(kBlocks), sum(1);
    summarise<<<kBlocks, kThreads, kThreads * sizeof(int)>>>(device.data().get(),
                                                             minima.data().get(), sum.data().get());
    std::vector<int> expected(kBlocks);
    for (int b = 0; b < kBlocks; ++b)
        expected[b] = *std::min_element(&values[b * kThreads], &values[(b + 1) * kThreads]);
    check("block reduction", fetch(minima) == expected);
    check("tiles and atomics", sum[0] == std::reduce(&values[0], &values[kBlocks * kThreads]));

    summarise<<<1, kThreads, 49 * 1024>>>(nullptr, nullptr, nullptr);
    check("too much shared memory is refused", cudaGetLastError() == cudaErrorInvalidValue);
    summarise<<<0, kThreads>>>(nullptr, nullptr, nullptr);
    check("an empty grid is refused", cudaGetLastError() == cudaErrorInvalidConfiguration);
}

}  // namespace

int main() {
    std::setvbuf(stdout, nullptr, _IONBF, 0);
    try {
        check_own_kernel();
        check_mathematics();
        check_scans_and_selection();
        check_sorting();
    } catch (const std::exception& error) {
        check(error.what(), false);
    }
    return failures;
}
