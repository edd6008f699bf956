// The library's whole use of threads. oneTBB stays behind this header.
#pragma once

#include <algorithm>
#include <functional>
#include <gputsp/export.hpp>

namespace gputsp::detail {

/// Runs `work` with at most `threads` threads (0 for all) available to the loops below.
void with_threads(int threads, const std::function<void()>& work);

/// How many threads the current loops have. Results must not depend on it.
[[nodiscard]] int thread_count();

/// The cores on which this process may run, however many threads a solve is given.
[[nodiscard]] int core_count();

/// The calling thread's number, below `thread_count()`.
[[nodiscard]] int thread_index();

/// Calls `task(i)` for each i in [0, count), each as a task of its own.
GPUTSP_API void parallel_tasks(int count, const std::function<void(int)>& task);

/// Calls `body(begin, end)` for consecutive blocks of `block` items.
template <class Body>
void parallel_blocks(int count, int block, const Body& body) {
    parallel_tasks(count / block + (count % block != 0 ? 1 : 0), [&](int index) {
        const int begin = index * block;
        body(begin, begin + std::min(block, count - begin));
    });
}

/// Calls `body(i)` for each i in [0, count), where one call is too little for a task.
template <class Body>
void parallel_for(int count, const Body& body, int block = 4096) {
    parallel_blocks(count, block, [&](int begin, int end) {
        for (int i = begin; i < end; ++i) body(i);
    });
}

}  // namespace gputsp::detail
