#pragma once

#include "base/lists.hpp"

namespace gputsp::detail {

class DisjointSets {
public:
    explicit DisjointSets(int size) : parents_(indices(size)) {}

    [[nodiscard]] int root_of(int item) {
        while (parents_[item] != item) item = parents_[item] = parents_[parents_[item]];
        return item;
    }

    /// Returns false if they were one set already.
    bool unite(int a, int b) {
        a = root_of(a);
        b = root_of(b);
        parents_[std::max(a, b)] = std::min(a, b);
        return a != b;
    }

private:
    std::vector<int> parents_;
};

}  // namespace gputsp::detail
