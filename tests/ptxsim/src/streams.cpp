#include "streams.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "runtime.hpp"

namespace ptxsim {
namespace {

struct Pending {
    cudaStream_t stream;
    std::function<void()> work;
};

std::vector<Pending>& queue() {
    static auto* pending = new std::vector<Pending>;
    return *pending;
}

bool is_default(cudaStream_t stream) { return stream == nullptr || stream == cudaStreamLegacy; }
bool is_blocking(cudaStream_t stream) {
    return is_default(stream) || stream == cudaStreamPerThread || stream->waits_for_default;
}

bool are_ordered(cudaStream_t a, cudaStream_t b) {
    return a == b || (is_default(a) && is_blocking(b)) || (is_default(b) && is_blocking(a));
}

}  // namespace

void enqueue(cudaStream_t stream, std::function<void()> work) {
    note_stream(stream);
    queue().push_back({stream, std::move(work)});
}

void finish(cudaStream_t stream) {
    std::vector<cudaStream_t> awaited{stream};
    std::vector<bool> is_due(queue().size());
    for (std::size_t i = queue().size(); i-- > 0;) {
        cudaStream_t own = queue()[i].stream;
        is_due[i] = std::ranges::any_of(
            awaited, [&](cudaStream_t later) { return are_ordered(own, later); });
        if (is_due[i] && std::ranges::count(awaited, own) == 0) awaited.push_back(own);
    }
    for (std::size_t i = 0; Pending& pending : std::exchange(queue(), {})) {
        is_due[i++] ? pending.work() : queue().push_back(std::move(pending));
    }
}

void finish_all() {
    for (const Pending& pending : std::exchange(queue(), {})) pending.work();
}

}  // namespace ptxsim
