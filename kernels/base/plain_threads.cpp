#include "base/plain_threads.hpp"

#include <algorithm>
#include <atomic>
#include <future>
#include <utility>
#include <vector>

#include "base/parallel.hpp"

namespace gputsp::detail::plain_threads {
namespace {

struct Place {
    int count = 1;
    int index = 0;
    bool is_in_loop = false;
};
thread_local Place place;

void run_at(Place own, const std::function<void()>& work) {
    struct Restorer {
        Place outer;
        ~Restorer() { place = outer; }
    } const restorer{std::exchange(place, own)};
    work();
}

}  // namespace

void with_threads(int threads, const std::function<void()>& work) {
    const int cores = core_count();
    run_at({threads == 0 ? cores : std::min(threads, cores)}, work);
}

int thread_count() { return place.count; }

int thread_index() { return place.index; }

void parallel_tasks(int count, const std::function<void(int)>& task) {
    std::atomic<int> next = 0;
    const auto take_tasks = [&] {
        for (int i = 0; (i = next.fetch_add(1, std::memory_order_relaxed)) < count;) task(i);
    };
    if (count == 1 || place.is_in_loop) return take_tasks();
    std::vector<std::future<void>> helpers;
    for (int index = 1; index < std::min(count, place.count); ++index)
        helpers.push_back(
            std::async(std::launch::async, run_at, Place{place.count, index, true}, take_tasks));
    run_at({place.count, 0, true}, take_tasks);
    for (std::future<void>& helper : helpers) helper.get();
}

}  // namespace gputsp::detail::plain_threads
