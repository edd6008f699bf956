#pragma once

// Work on a stream is put off until something waits for it, as late as a GPU may be. A program that
// reads a result without waiting, or on another stream, then gets stale bytes. A free is the
// exception: it goes before all other work that CUDA does not order ahead of it.

#include <cuda_runtime_api.h>

#include <cstdint>
#include <functional>

// It is never deleted, so that no later stream is taken for it.
struct CUstream_st {
    bool waits_for_default;
    bool is_destroyed = false;
};

namespace ptxsim {

// Names a piece of work. The ticket 0 is work that is done.
using Ticket = std::uint64_t;
using Work = std::function<void()>;

// The work follows what CUDA orders before it on this stream, and `awaited` too.
Ticket enqueue(cudaStream_t stream, Work work, Ticket awaited = 0);
// The work follows that of all streams.
Ticket enqueue_behind_all(Work work);
void enqueue_free(cudaStream_t stream, Work free);

bool is_pending(Ticket ticket);

// Each runs the work that it names, and what CUDA orders before that.
void finish(Ticket ticket);
void finish(cudaStream_t stream);
void finish_frees();
void finish_all();

}  // namespace ptxsim
