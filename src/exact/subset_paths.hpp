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

template <class Price>
class SubsetPaths {
public:
    /// `leg(from, to)` prices a leg between two of the `size` stops. The index `size` is the start
    /// as `from`, and the end as `to`.
    template <class Leg>
    SubsetPaths(int size, const Leg& leg)
        : size_(size), paths_(static_cast<std::size_t>(size) << size) {
        for (int to = 0; to <= size; ++to) {
            for (int from = 0; from <= size; ++from) legs_.push_back(leg(from, to));
        }
        for (Subset set = 1; set <= all(); ++set) {
            for (Subset left = set; left != 0; left &= left - 1) {
                const int last = std::countr_zero(left);
                paths_[set * size_ + last] = best_price(set ^ (1U << last), last);
            }
        }
    }

    [[nodiscard]] Subset all() const { return (1U << size_) - 1; }

    /// Of the best way from the start through `set` to the end.
    [[nodiscard]] Price price(Subset set) const { return best_price(set, size_); }

    [[nodiscard]] std::vector<int> order(Subset set) const {
        std::vector<int> stops;
        for (int last = size_; set != 0; set ^= 1U << last)
            stops.push_back(last = best_before(set, last));
        std::ranges::reverse(stops);
        return stops;
    }

private:
    [[nodiscard]] Price price_via(Subset set, int from, int to) const {
        return paths_[set * size_ + from] + legs_[to * (size_ + 1) + from];
    }

    /// Of the best way through `set` to `to`.
    [[nodiscard]] Price best_price(Subset set, int to) const {
        if (set == 0) return legs_[to * (size_ + 1) + size_];
        Price best = price_via(set, std::countr_zero(set), to);
        for (Subset left = set & (set - 1); left != 0; left &= left - 1)
            best = std::min(best, price_via(set, std::countr_zero(left), to));
        return best;
    }

    /// The stop before `to` on that way.
    [[nodiscard]] int best_before(Subset set, int to) const {
        const Price best = best_price(set, to);
        Subset left = set;
        while (best < price_via(set, std::countr_zero(left), to)) left &= left - 1;
        return std::countr_zero(left);
    }

    int size_;
    std::vector<Price> legs_;
    std::vector<Price> paths_;  ///< By set and last stop.
};

}  // namespace gputsp::detail
