// The assignment problem by shortest augmenting paths. A step looks at all columns without a
// branch, so compilers vectorise it.
//
// Invariant: less its column's price, an assigned row's cost is the least of its row.
// Source: Jonker and Volgenant, "A shortest augmenting path algorithm for dense and sparse linear
// assignment problems".
#include "exact/dense_assignment.hpp"

#include <algorithm>
#include <array>
#include <cassert>

namespace gputsp::detail {
namespace {

class Assignment {
public:
    Assignment(std::span<const std::int32_t> costs, int size)
        : costs_(costs), size_(size), columns_(size, kFree) {
        rows_.fill(kFree);
        prices_.fill(kFar);
        for (int row = 0; row < size; ++row) {
            for (int column = 0; column < size; ++column)
                prices_[column] = std::min(prices_[column], costs[row * size + column]);
        }
    }

    std::vector<int> run() {
        for (int row = 0; row < size_; ++row) {
            // Each row on the path takes the next one's column.
            for (int column = find_path(row); column != kFree;) {
                rows_[column] = before_[column];
                std::swap(column, columns_[rows_[column]]);
            }
        }
        return std::move(columns_);
    }

private:
    static constexpr int kFree = -1;
    static constexpr std::int32_t kFar = 1 << 30;
    using ByColumn = std::array<std::int32_t, kLargestAssignment>;

    /// Dijkstra's algorithm, up to the nearest free column. It lowers the prices on its way.
    int find_path(int row) {
        ways_.fill(kFar);
        barriers_.fill(0);
        reached_.clear();
        for (std::int32_t way_to_row = 0;;) {
            const std::int32_t least = relax(row, way_to_row);
            const auto column = static_cast<int>(std::ranges::find(ways_, least) - ways_.begin());
            if (rows_[column] == kFree) {
                for (const auto& [passed, way] : reached_) prices_[passed] += way - least;
                return column;
            }
            reached_.emplace_back(column, least);
            ways_[column] = kFar;
            barriers_[column] = -1;
            row = rows_[column];
            way_to_row = least - (costs_[row * size_ + column] - prices_[column]);
        }
    }

    /// Returns the shortest way to a column that is not yet reached.
    std::int32_t relax(int row, std::int32_t way_to_row) {
        const int size = size_;
        const std::int32_t* const costs = costs_.data() + row * size;
        std::int32_t least = kFar;
        for (int column = 0; column < size; ++column) {
            const std::int32_t way = way_to_row + costs[column] - prices_[column];
            const std::int32_t is_shorter =
                -static_cast<std::int32_t>(way < ways_[column]) & ~barriers_[column];
            before_[column] ^= (before_[column] ^ row) & is_shorter;
            ways_[column] ^= (ways_[column] ^ way) & is_shorter;
            least = std::min(least, ways_[column]);
        }
        return least;
    }

    std::span<const std::int32_t> costs_;
    int size_;
    std::vector<int> columns_;  ///< By row.
    ByColumn rows_{}, prices_{}, ways_{}, before_{};
    ByColumn barriers_{};  ///< All bits are set for the columns that the search has reached.
    std::vector<std::pair<int, std::int32_t>> reached_;  ///< Those, and the ways to them.
};

}  // namespace

std::vector<int> assign_rows(std::span<const std::int32_t> costs, int size) {
    assert(size <= kLargestAssignment && std::ssize(costs) == size * size);
    return Assignment(costs, size).run();
}

}  // namespace gputsp::detail
