// The loops of parallel.hpp without oneTBB. Each outermost loop starts threads of its own.
#pragma once

#include <functional>

namespace gputsp::detail::plain_threads {

void with_threads(int threads, const std::function<void()>& work);
[[nodiscard]] int thread_count();
[[nodiscard]] int thread_index();
void parallel_tasks(int count, const std::function<void(int)>& task);

}  // namespace gputsp::detail::plain_threads
