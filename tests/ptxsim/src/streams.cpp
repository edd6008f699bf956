#include "streams.hpp"

#include <map>
#include <set>
#include <utility>
#include <vector>

#include "fault.hpp"
#include "runtime.hpp"

namespace ptxsim {
namespace {

using Tickets = std::vector<Ticket>;

struct Pending {
    Work work;
    Tickets predecessors;
};

struct Queue {
    std::map<Ticket, Pending> pending;
    std::map<cudaStream_t, Ticket> latest;
    Tickets frees;
    Ticket issued = 0;

    Ticket add(Work work, Tickets predecessors) {
        pending[++issued] = {std::move(work), std::move(predecessors)};
        return issued;
    }
};

Queue& queue() {
    static auto* own = new Queue;
    return *own;
}

bool is_default(cudaStream_t stream) { return stream == nullptr || stream == cudaStreamLegacy; }
bool is_built_in(cudaStream_t stream) {
    return is_default(stream) || stream == cudaStreamPerThread;
}
bool is_blocking(cudaStream_t stream) { return is_built_in(stream) || stream->waits_for_default; }

bool are_ordered(cudaStream_t a, cudaStream_t b) {
    return a == b || (is_default(a) && is_blocking(b)) || (is_default(b) && is_blocking(a));
}

// The pending work that new work on this stream would follow directly.
Tickets predecessors_on(cudaStream_t stream) {
    if (!is_built_in(stream) && stream->is_destroyed) throw Fault("the stream was destroyed");
    std::erase_if(queue().latest, [](const auto& entry) { return !is_pending(entry.second); });
    Tickets found;
    for (const auto& [other, ticket] : queue().latest)
        if (are_ordered(stream, other)) found.push_back(ticket);
    return found;
}

Tickets all_pending() {
    Tickets found;
    for (const auto& [ticket, pending] : queue().pending) found.push_back(ticket);
    return found;
}

void run_with_predecessors(Tickets wanted) {
    std::set<Ticket> due;
    while (!wanted.empty()) {
        const Ticket ticket = wanted.back();
        wanted.pop_back();
        if (!is_pending(ticket) || !due.insert(ticket).second) continue;
        const Tickets& earlier = queue().pending.at(ticket).predecessors;
        wanted.insert(wanted.end(), earlier.begin(), earlier.end());
    }
    for (const Ticket ticket : due) queue().pending.extract(ticket).mapped().work();
}

void run_after_frees(const Tickets& wanted) {
    if (wanted.empty()) return;
    finish_frees();
    run_with_predecessors(wanted);
}

}  // namespace

Ticket enqueue(cudaStream_t stream, Work work, Ticket awaited) {
    note_stream(stream);
    Tickets predecessors = predecessors_on(stream);
    predecessors.push_back(awaited);
    return queue().latest[stream] = queue().add(std::move(work), std::move(predecessors));
}

Ticket enqueue_behind_all(Work work) { return queue().add(std::move(work), all_pending()); }

void enqueue_free(cudaStream_t stream, Work free) {
    if (predecessors_on(stream).empty()) return free();
    queue().frees.push_back(enqueue(stream, std::move(free)));
}

bool is_pending(Ticket ticket) { return queue().pending.contains(ticket); }

void finish(Ticket ticket) {
    if (is_pending(ticket)) run_after_frees({ticket});
}

void finish(cudaStream_t stream) { run_after_frees(predecessors_on(stream)); }

void finish_frees() {
    for (const Ticket ticket : std::exchange(queue().frees, {})) run_with_predecessors({ticket});
}

void finish_all() { run_after_frees(all_pending()); }

}  // namespace ptxsim
