#include "base/parallel.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>
#include <pthread.h>

#include "base/plain_threads.hpp"

namespace gputsp::detail {
namespace {

/// A forked process has none of oneTBB's threads, and keeps the locks that they held. And
/// ThreadSanitizer cannot see how a prebuilt oneTBB synchronises, so it would report every loop.
bool has_pool() {
#ifdef __SANITIZE_THREAD__
    return false;
#else
    static bool is_forked = false;  // Written only while a new process has one thread.
    static const bool is_watched = pthread_atfork(nullptr, nullptr, [] { is_forked = true; }) == 0;
    return is_watched && !is_forked;
#endif
}

}  // namespace

void with_threads(int threads, const std::function<void()>& work) {
    if (!has_pool()) return plain_threads::with_threads(threads, work);
    // Asked for more than the process allows, oneTBB would print a warning.
    const auto allowed = static_cast<int>(
        tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism));
    tbb::task_arena(threads == 0 ? allowed : std::min(threads, allowed)).execute(work);
}

int thread_count() {
    return has_pool() ? tbb::this_task_arena::max_concurrency() : plain_threads::thread_count();
}

int thread_index() {
    return has_pool() ? std::max(0, tbb::this_task_arena::current_thread_index())
                      : plain_threads::thread_index();
}

void parallel_tasks(int count, const std::function<void(int)>& task) {
    if (count == 1) {
        task(0);
        return;
    }
    if (!has_pool()) return plain_threads::parallel_tasks(count, task);
    // A loop that an outer one could cancel would return as if it had done its work.
    tbb::task_group_context own(tbb::task_group_context::isolated);
    // Isolation keeps a waiting thread from starting an outer task that shares its scratch memory.
    tbb::this_task_arena::isolate([&] {
        tbb::parallel_for(
            tbb::blocked_range<int>(0, count, 1),
            [&](const tbb::blocked_range<int>& range) { task(range.begin()); },
            tbb::simple_partitioner(), own);
    });
}

}  // namespace gputsp::detail
