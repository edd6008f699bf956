// Union-find with path halving.
//
// Invariant: a root is its own parent, and names its set.
// Source: Tarjan and van Leeuwen, "Worst-case analysis of set union algorithms".
#pragma once

#include <cassert>
#include <numeric>
#include <vector>

#include "base/portable.hpp"

namespace gputsp::detail {

class DisjointSets {
public:
    explicit DisjointSets(int size = 0) { reset(size); }

    /// Makes each item a set of its own.
    void reset(int size) {
        parents_.resize(size);
        std::iota(parents_.begin(), parents_.end(), 0);
    }

    [[nodiscard]] int root_of(int item) {
        while (parents_[item] != item) item = parents_[item] = parents_[parents_[item]];
        return item;
    }

    /// Joins two sets, given by their roots, under the second.
    void attach(int root, int kept_root) {
        assert(parents_[root] == root && parents_[kept_root] == kept_root);
        parents_[root] = kept_root;
    }

    /// Joins the sets of two items under the lower root. Returns false if they were one already.
    bool unite(int a, int b) {
        a = root_of(a);
        b = root_of(b);
        attach(greater(a, b), lesser(a, b));
        return a != b;
    }

private:
    std::vector<int> parents_;
};

}  // namespace gputsp::detail
