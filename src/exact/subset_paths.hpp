// A dynamic program: the best path from a start through each subset of a few stops to each of its
// members.
//
// Invariant: a path's price is summed from its start, so equal paths have equal prices.
// Source: Held and Karp, "A dynamic programming approach to sequencing problems".
#pragma once

#include <algorithm>
#include <bit>
#include <vector>

namespace gputsp::detail {

/// Stop i is bit i.
using Subset = unsigned;

/// A stop can be passed in so many ways. A visit is a stop's number times that, plus its way.
template <class Price, int Ways = 1>
class SubsetPaths {
public:
    /// `leg(from, to)` prices a leg between two visits of the `size` stops. The visit after the
    /// last is the start as `from`, and the end as `to`.
    template <class Leg>
    SubsetPaths(int size, const Leg& leg)
        : visits_(size * Ways), paths_(static_cast<std::size_t>(visits_) << size) {
        for (int to = 0; to <= visits_; ++to) {
            for (int from = 0; from <= visits_; ++from) legs_.push_back(leg(from, to));
        }
        for (Subset set = 1; set <= all(); ++set) {
            for_each_visit(set, [&](int last) {
                paths_[set * visits_ + last] = best_price(set ^ (1U << last / Ways), last);
            });
        }
    }

    [[nodiscard]] Subset all() const { return (1U << visits_ / Ways) - 1; }

    /// Of the best way from the start through `set` to the end.
    [[nodiscard]] Price price(Subset set) const { return best_price(set, visits_); }

    /// Its visits.
    [[nodiscard]] std::vector<int> order(Subset set) const {
        std::vector<int> visits;
        for (int last = visits_; set != 0; set ^= 1U << last / Ways)
            visits.push_back(last = best_before(set, last));
        std::ranges::reverse(visits);
        return visits;
    }

private:
    template <class Visitor>
    static void for_each_visit(Subset set, const Visitor& visit) {
        for (; set != 0; set &= set - 1) {
            for (int way = 0; way < Ways; ++way) visit(std::countr_zero(set) * Ways + way);
        }
    }

    [[nodiscard]] Price price_via(Subset set, int from, int to) const {
        return paths_[set * visits_ + from] + legs_[to * (visits_ + 1) + from];
    }

    /// Of the best way through `set` to `to`.
    [[nodiscard]] Price best_price(Subset set, int to) const {
        if (set == 0) return legs_[to * (visits_ + 1) + visits_];
        Price best = price_via(set, std::countr_zero(set) * Ways, to);
        for_each_visit(Ways == 1 ? set & (set - 1) : set,
                       [&](int from) { best = std::min(best, price_via(set, from, to)); });
        return best;
    }

    /// The visit before `to` on that way.
    [[nodiscard]] int best_before(Subset set, int to) const {
        const Price best = best_price(set, to);
        int before = -1;
        for_each_visit(set, [&](int from) {
            if (before < 0 && !(best < price_via(set, from, to))) before = from;
        });
        return before;
    }

    int visits_;
    std::vector<Price> legs_;
    std::vector<Price> paths_;  ///< By set and last visit.
};

}  // namespace gputsp::detail
