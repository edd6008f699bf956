// A k-d tree that is only an order. A range of items is cut across its widest axis, after a whole
// number of leaves, so a node is known by its range and no pointers are stored.
//
// Invariant: ties break by index, which makes the leaves the same on every backend.
// Source: Friedman, Bentley and Finkel, "An algorithm for finding best matches in logarithmic
// expected time".
#pragma once

#include "cost/box.hpp"

namespace gputsp::detail {

/// The number of cities in a leaf of the cities' own tree.
inline constexpr int kLeafSize = 8;

/// A whole number that leaves no padding beside a `Real`. A device would copy that unwritten.
template <class Real>
using WholeLike = std::conditional_t<sizeof(Real) == 8, std::int64_t, std::int32_t>;

template <class Real, int Axes>
struct KdItem {
    Real at[Axes];
    WholeLike<Real> index;

    [[nodiscard]] GPUTSP_INLINE bool precedes(const KdItem& other, int axis) const {
        return at[axis] < other.at[axis] || (at[axis] == other.at[axis] && index < other.index);
    }
};

struct KdRange {
    int begin, end;

    [[nodiscard]] GPUTSP_INLINE int size() const { return end - begin; }
    [[nodiscard]] GPUTSP_INLINE int cut(int leaf_size) const {
        return begin +
               static_cast<int>(static_cast<unsigned>(size() + leaf_size - 1) / leaf_size / 2) *
                   leaf_size;
    }
};

/// Where the boxes of the two sides of `cut` are kept, the lower side first.
GPUTSP_INLINE int box_slot(int cut, int leaf_size) {
    return 2 * static_cast<int>(static_cast<unsigned>(cut) / leaf_size);
}

/// The nodes of the cities' own tree that a search has yet to visit, the nearest on top.
template <class Bounds>
class KdWalk {
public:
    struct Node {
        KdRange range;
        int box;
    };

    GPUTSP_INLINE explicit KdWalk(const Bounds* boxes) : boxes_(boxes) {}

    [[nodiscard]] GPUTSP_INLINE bool is_done() const { return count_ == 0; }
    [[nodiscard]] GPUTSP_INLINE Node pop() { return pending_[--count_]; }

    /// Returns the leaf of `city`, and leaves the rest of `range` to be visited.
    [[nodiscard]] GPUTSP_INLINE KdRange descend(KdRange range, City city) {
        while (range.size() > kLeafSize) {
            const int cut = range.cut(kLeafSize);
            const int box = box_slot(cut, kLeafSize);
            if (city < cut) {
                pending_[count_++] = {{cut, range.end}, box + 1};
                range.end = cut;
            } else {
                pending_[count_++] = {{range.begin, cut}, box};
                range.begin = cut;
            }
        }
        return range;
    }

    /// Leaves both sides of a range that is no leaf to be visited.
    GPUTSP_INLINE void split(KdRange range, const Bounds& here) {
        const int cut = range.cut(kLeafSize);
        const int box = box_slot(cut, kLeafSize);
        const int lower_is_nearer =
            here.squared_gap(boxes_[box]) <= here.squared_gap(boxes_[box + 1]) ? 1 : 0;
        pending_[count_ + lower_is_nearer] = {{range.begin, cut}, box};
        pending_[count_ + 1 - lower_is_nearer] = {{cut, range.end}, box + 1};
        count_ += 2;
    }

private:
    const Bounds* boxes_;
    Node pending_[32];
    int count_ = 0;
};

/// Asks an executor to put each range of `offsets` into k-d order.
template <class Real, int Axes>
struct KdTask {
    KdItem<Real, Axes>* items;  ///< Their indices ascend.
    int size;
    const int* offsets;
    int count;
    int largest;  ///< No range is longer.
    int leaf_size;
    /// Null, or room for box_slot(size, leaf_size) + 2. With boxes, each leaf is sorted by index.
    Box<Real, Axes>* boxes;
};

}  // namespace gputsp::detail
