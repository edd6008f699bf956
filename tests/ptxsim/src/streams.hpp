#pragma once

// Work on a stream is put off until something waits for it, as late as a GPU may be. A program that
// reads a result without waiting, or on another stream, then gets stale bytes.

#include <cuda_runtime_api.h>

#include <functional>

struct CUstream_st {
    bool waits_for_default;
};

namespace ptxsim {

void enqueue(cudaStream_t stream, std::function<void()> work);

// Runs the stream's work, and what CUDA orders before it.
void finish(cudaStream_t stream);
void finish_all();

}  // namespace ptxsim
