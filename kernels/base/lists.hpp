#pragma once

#include <algorithm>
#include <cassert>
#include <numeric>
#include <span>
#include <vector>

namespace gputsp::detail {

/// Lists of indices laid end to end: clusters, cycles or routes.
struct Lists {
    std::vector<int> items;
    std::vector<int> offsets{0};

    [[nodiscard]] int count() const { return static_cast<int>(offsets.size()) - 1; }
    [[nodiscard]] int size_of(int list) const { return offsets[list + 1] - offsets[list]; }
    [[nodiscard]] std::span<int> operator[](int list) {
        return std::span(items).subspan(offsets[list], size_of(list));
    }
    [[nodiscard]] std::span<const int> operator[](int list) const {
        return std::span(items).subspan(offsets[list], size_of(list));
    }

    [[nodiscard]] int largest() const {
        int most = 0;
        for (int list = 0; list < count(); ++list) most = std::max(most, size_of(list));
        return most;
    }

    /// Ends the list that the items pushed since the last one make up.
    void close() { offsets.push_back(static_cast<int>(items.size())); }

    void append(std::span<const int> list) {
        items.insert(items.end(), list.begin(), list.end());
        close();
    }

    /// The indices of `labels`, listed by their label in [0, count), ascending within each list.
    [[nodiscard]] static Lists by_label(std::span<const int> labels, int count) {
        assert(std::ranges::all_of(labels, [=](int label) { return label >= 0 && label < count; }));
        Lists lists{std::vector<int>(labels.size()), std::vector<int>(count + 1)};
        for (const int label : labels) ++lists.offsets[label];
        std::inclusive_scan(lists.offsets.begin(), lists.offsets.end(), lists.offsets.begin());
        for (auto i = static_cast<int>(labels.size()); i-- > 0;)
            lists.items[--lists.offsets[labels[i]]] = i;
        return lists;
    }
};

/// Numbers labels that are not negative in the order in which they first come. Returns how many
/// there are.
inline int renumber(std::span<int> labels) {
    if (labels.empty()) return 0;
    assert(std::ranges::min(labels) >= 0);
    int count = 0;
    std::vector<int> numbers(std::ranges::max(labels) + 1, -1);
    for (int& label : labels)
        label = numbers[label] = numbers[label] < 0 ? count++ : numbers[label];
    return count;
}

/// 0, 1, ..., count - 1.
[[nodiscard]] inline std::vector<int> indices(int count) {
    std::vector<int> values(count);
    std::iota(values.begin(), values.end(), 0);
    return values;
}

}  // namespace gputsp::detail
