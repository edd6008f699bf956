// Union-find with path halving.
//
// Invariant: a root is its own parent, and names its set.
// Source: Tarjan and van Leeuwen, "Worst-case analysis of set union algorithms".
#pragma once

#include "base/lists.hpp"
#include "base/portable.hpp"

namespace gputsp::detail {

/// The sets, in an array that the caller owns. This is the form that kernels use.
struct SetForest {
    int* parents;

    /// Makes each item a set of its own.
    GPUTSP_INLINE void reset(int size) const {
        for (int item = 0; item < size; ++item) parents[item] = item;
    }

    [[nodiscard]] GPUTSP_INLINE int root_of(int item) const {
        while (parents[item] != item) item = parents[item] = parents[parents[item]];
        return item;
    }

    /// Joins two sets, given by their roots, under the second.
    GPUTSP_INLINE void attach(int root, int kept_root) const { parents[root] = kept_root; }

    /// Joins the sets of two items under the lower root. Returns false if they were one already.
    [[nodiscard]] GPUTSP_INLINE bool unite(int a, int b) const {
        a = root_of(a);
        b = root_of(b);
        attach(greater(a, b), lesser(a, b));
        return a != b;
    }
};

/// A `SetForest` with memory of its own.
class DisjointSets {
public:
    explicit DisjointSets(int size = 0) { reset(size); }

    void reset(int size) {
        parents_.resize(size);
        forest().reset(size);
    }

    [[nodiscard]] int root_of(int item) { return forest().root_of(item); }
    void attach(int root, int kept_root) { forest().attach(root, kept_root); }
    bool unite(int a, int b) { return forest().unite(a, b); }

private:
    [[nodiscard]] SetForest forest() { return {parents_.data()}; }

    std::vector<int> parents_;
};

}  // namespace gputsp::detail
