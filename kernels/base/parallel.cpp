#include "base/parallel.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

namespace gputsp::detail {

void with_threads(int threads, const std::function<void()>& work) {
    // Asked for more than the process allows, oneTBB would print a warning.
    const auto allowed = static_cast<int>(
        tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism));
    tbb::task_arena(threads == 0 ? allowed : std::min(threads, allowed)).execute(work);
}

int thread_count() { return tbb::this_task_arena::max_concurrency(); }

int thread_index() { return std::max(0, tbb::this_task_arena::current_thread_index()); }

void parallel_tasks(int count, const std::function<void(int)>& task) {
    if (count == 1) {
        task(0);
        return;
    }
    // Isolation keeps a waiting thread from starting an outer task that shares its scratch memory.
    tbb::this_task_arena::isolate([&] {
        tbb::parallel_for(
            tbb::blocked_range<int>(0, count, 1),
            [&](const tbb::blocked_range<int>& range) { task(range.begin()); },
            tbb::simple_partitioner());
    });
}

}  // namespace gputsp::detail
