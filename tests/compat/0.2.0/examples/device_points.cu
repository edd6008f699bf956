// A kernel makes points, and gputsp orders them on the same stream. They never leave the device.
// Usage: device_points [COUNT]
#include <cuda_runtime.h>

#include <cmath>
#include <cstdio>
#include <gputsp/gputsp.hpp>
#include <string>

/// Seeds as in a sunflower, which spreads them evenly over the unit disc.
__global__ void place_points(float2* points, int count) {
    const auto i = static_cast<int>(blockIdx.x * blockDim.x + threadIdx.x);
    if (i >= count) return;
    const float radius = sqrtf(static_cast<float>(i) / static_cast<float>(count));
    const float angle = 2.39996323F * static_cast<float>(i);
    points[i] = {radius * cosf(angle), radius * sinf(angle)};
}

void check(cudaError_t status) {
    if (status != cudaSuccess) throw std::runtime_error(cudaGetErrorString(status));
}

int main(int argc, char** argv) try {
    const int count = argc > 1 ? std::stoi(argv[1]) : 300;
    cudaStream_t stream = nullptr;
    float2* points = nullptr;
    int* tour = nullptr;
    check(cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking));
    check(cudaMallocAsync(&points, count * sizeof(float2), stream));
    check(cudaMallocAsync(&tour, count * sizeof(int), stream));
    place_points<<<(count + 255) / 256, 256, 0, stream>>>(points, count);
    check(cudaGetLastError());

    double length = 0;
    {
        gputsp::Context context({.stream = stream});  // The stream must outlive it.
        const gputsp::Options options{.effort = gputsp::Effort::fast, .context = &context};
        length =
            gputsp::solve_on_device({.points = &points->x, .size = count}, tour, options).length;
    }
    std::printf("length %.3f\n", length);

    check(cudaFreeAsync(points, stream));
    check(cudaFreeAsync(tour, stream));
    check(cudaStreamDestroy(stream));
    return length < 2 * std::sqrt(count) ? 0 : 1;  // Neighbours lie about 1.7 / sqrt(count) apart.
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
