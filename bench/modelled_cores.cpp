// Makes `gputsp-modelled-cores`, which is the command with this file for base/parallel.cpp. It runs
// all loops on one thread and times their tasks. On p cores a loop would take its work over p, or
// its longest task if that is more. The figures are modelled, and upper bounds: they leave out the
// memory's bandwidth and the cost of scheduling.
#include <cxxabi.h>

#include <ctime>
#include <iomanip>
#include <iostream>
#include <map>
#include <memory>
#include <string>
#include <typeindex>
#include <utility>
#include <valarray>

#include "base/parallel.hpp"

namespace gputsp::detail {
namespace {

using Seconds = std::valarray<double>;  ///< For each number of cores.

double cpu_seconds() {
    timespec now{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return static_cast<double>(now.tv_sec) + static_cast<double>(now.tv_nsec) / 1e9;
}

class Model {
public:
    static Model& get() {
        static Model model;
        return model;
    }

    ~Model() {
        const Seconds time = now();
        std::cerr << std::fixed << std::setprecision(3) << "modelled from " << time[0]
                  << " CPU seconds:" << std::setprecision(1);
        for (std::size_t i = 1; i < cores_.size(); ++i)
            std::cerr << "  " << static_cast<int>(cores_[i]) << " cores " << time[0] / time[i];
        std::cerr << "\nidle share of 16 cores: serial work before a loop, and the loop itself\n";
        std::multimap<double, std::pair<Idle, std::type_index>, std::greater<>> worst;
        for (const auto& [loop, idle] : idle_)
            worst.emplace(idle.before + idle.within, std::pair(idle, loop));
        const double percent = 100 / time[kShown];
        for (const auto& [seconds, entry] : worst) {
            if (seconds * percent < 0.5) break;
            std::cerr << std::setw(5) << entry.first.before * percent << '%' << std::setw(5)
                      << entry.first.within * percent << "%  " << name_of(entry.second) << '\n';
        }
        std::cerr << std::setw(5) << idle_since_last() * percent << "%        the exit\n";
    }

    void run(int count, const std::function<void(int)>& task) {
        const double before = depth_++ == 0 ? idle_since_last() : 0;
        const Seconds start = now();
        Seconds longest(cores_.size());
        Seconds last = start;
        for (int i = 0; i < count; ++i) {
            task(i);
            const Seconds end = now();
            for (std::size_t p = 0; p < cores_.size(); ++p)
                longest[p] = std::max(longest[p], end[p] - last[p]);
            last = end;
        }
        const double work = last[0] - start[0];
        for (std::size_t p = 0; p < cores_.size(); ++p)
            saved_[p] += last[p] - start[p] - std::max(work / cores_[p], longest[p]);
        if (--depth_ > 0) return;
        Idle& idle = idle_[task.target_type()];
        idle.before += before;
        idle.within += std::max(0.0, longest[kShown] - work / cores_[kShown]);
        last_end_ = last[0];
    }

private:
    static constexpr int kShown = 3;

    struct Idle {
        double before = 0, within = 0;
    };

    static std::string name_of(std::type_index loop) {
        const std::unique_ptr<char, void (*)(void*)> name(
            abi::__cxa_demangle(loop.name(), nullptr, nullptr, nullptr), std::free);
        std::string text = name ? name.get() : loop.name();
        for (const std::string noise : {"gputsp::", "detail::", "(anonymous namespace)::",
                                        "HostExecutor", "parallel_blocks<", "parallel_for<"}) {
            for (std::size_t at = 0; (at = text.find(noise)) != text.npos;)
                text.erase(at, noise.size());
        }
        return text.substr(0, 120);
    }

    /// What each machine's clock would show.
    [[nodiscard]] Seconds now() const { return cpu_seconds() - saved_; }
    [[nodiscard]] double idle_since_last() const {
        return (cpu_seconds() - last_end_) * (1 - 1 / cores_[kShown]);
    }

    Seconds cores_{1, 2, 8, 16, 64};
    Seconds saved_ = Seconds(cores_.size());
    std::map<std::type_index, Idle> idle_;  ///< By outermost loop.
    double last_end_ = 0;
    int depth_ = 0;
};

}  // namespace

void with_threads(int /*threads*/, const std::function<void()>& work) { work(); }
int thread_count() { return 1; }

int thread_index() { return 0; }

void parallel_tasks(int count, const std::function<void(int)>& task) {
    count == 1 ? task(0) : Model::get().run(count, task);
}

}  // namespace gputsp::detail
