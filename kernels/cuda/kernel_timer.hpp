// The time of each kernel, from an event before and one after each of its launches.
#pragma once

#include <deque>
#include <typeinfo>

#include "cuda/cuda_backend.hpp"
#include "cuda/device.hpp"

namespace gputsp::detail {

/// Both texts last as long as the process.
struct KernelName {
    const char* name;
    const char* file = nullptr;

    /// A loop's body has no name, so it takes that of the function which runs it.
    static KernelName of_caller(const char* function = __builtin_FUNCTION(),
                                const char* path = __builtin_FILE()) {
        return {function, path};
    }
};

/// A type's name without the library's namespaces.
[[nodiscard]] std::string plain_name(const std::type_info& type);

class KernelTimer {
public:
    /// Calls `work`, and returns the times of what it has passed to `time`.
    [[nodiscard]] KernelTotals during(const std::function<void()>& work);

    /// Calls `launch`, which queues kernels on `stream`.
    template <class Launch>
    void time(KernelName name, cudaStream_t stream, const Launch& launch) {
        if (!totals_) return launch();
        Event before = record_event(stream);
        launch();
        pending_.push_back({name, std::move(before), record_event(stream)});
        if (pending_.size() > kMostPending) read_oldest();
    }

private:
    /// The oldest of so many launches is long done, so reading its events stalls nothing.
    static constexpr std::size_t kMostPending = 1024;

    struct Pending {
        KernelName name;
        Event before, after;
    };

    void read_oldest();

    std::unique_ptr<KernelTotals> totals_;  ///< Set while kernels are timed.
    std::deque<Pending> pending_;
};

}  // namespace gputsp::detail
