// Minimum cuts in a small undirected graph, by shortest augmenting paths.
//
// Invariant: once no path is left, the nodes that were reached are the source's side of a minimum
// cut.
// Source: Edmonds and Karp, "Theoretical improvements in algorithmic efficiency for network flow
// problems".
#pragma once

#include "exact/cuts.hpp"

namespace gputsp::detail {

class FlowNetwork {
public:
    /// An arc's value is its capacity.
    FlowNetwork(int size, std::span<const Arc> arcs)
        : arcs_(arcs.begin(), arcs.end()), arrival_(size) {
        for (const Arc& arc : arcs) tails_.insert(tails_.end(), {arc.a, arc.b});
        leaving_ = Lists::by_label(tails_, size);
    }

    /// Whether a cut of less than `enough` parts the two. If so, `is_reached` gives the source's
    /// side.
    bool has_cut_below(double enough, City source, City sink) {
        room_.resize(tails_.size());
        for (std::size_t half = 0; half < room_.size(); ++half) room_[half] = arcs_[half / 2].value;
        for (double flow = 0; flow < enough;) {
            if (!find_path(source, sink)) return true;
            double step = enough;
            for (City at = sink; at != source; at = tails_[arrival_[at]])
                step = std::min(step, room_[arrival_[at]]);
            for (City at = sink; at != source; at = tails_[arrival_[at]]) {
                room_[arrival_[at]] -= step;
                room_[arrival_[at] ^ 1] += step;
            }
            flow += step;
        }
        return false;
    }

    [[nodiscard]] bool is_reached(City node) const { return arrival_[node] >= 0; }

private:
    bool find_path(City source, City sink) {
        std::ranges::fill(arrival_, -1);
        arrival_[source] = 0;
        queue_.assign(1, source);
        for (std::size_t head = 0; head < queue_.size() && !is_reached(sink); ++head) {
            for (const int half : leaving_[queue_[head]]) {
                const City other = tails_[half ^ 1];
                if (room_[half] < 1e-9 || is_reached(other)) continue;
                arrival_[other] = half;
                queue_.push_back(other);
            }
        }
        return is_reached(sink);
    }

    std::vector<Arc> arcs_;
    // An arc has two halves, 2i and 2i + 1, one in each direction.
    std::vector<int> tails_;
    Lists leaving_;
    std::vector<double> room_;
    std::vector<int> arrival_;
    std::vector<City> queue_;
};

}  // namespace gputsp::detail
