#include <sched.h>

#include <thread>

#include "base/parallel.hpp"

namespace gputsp::detail {

int core_count() {
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
    return std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

}  // namespace gputsp::detail
