// The storage of given distances, in the least memory that rounds nothing.
#pragma once

#include <cstdlib>
#include <gputsp/problem.hpp>
#include <memory>

#include "cost/geometry.hpp"

namespace gputsp::detail {

/// Of the entries that are not missing.
struct EntryRange {
    double shortest = HUGE_VAL, shortest_positive = HUGE_VAL, longest = 0;
    bool has_missing = false;
};

[[nodiscard]] EntryRange range_of_entries(const MatrixView& matrix);

class MatrixStore {
public:
    /// A triangle whose entries are 0.
    explicit MatrixStore(int size)
        : MatrixStore(MatrixView{.count = size * (size - 1LL) / 2, .size = size}) {}
    /// A store with the size and layout of `form`, whose entries are all 0.
    explicit MatrixStore(const MatrixView& form);
    /// Lists of links that have been checked.
    MatrixStore(int size, std::span<const Edge> links, std::span<const double> distances,
                Direction direction);

    /// `value` is not negative, and infinite for a missing link. One that needs wider entries
    /// widens them all.
    void set(std::int64_t index, double value);

    /// Widens the entries so that they can hold any of these.
    void widen_for(std::span<const double> values);

    /// Sets the links from `stop` to those from `first` on, or the links into it. The entries must
    /// be wide enough, and whole ones drop a fraction. The value on the diagonal is passed over.
    void set_line(City stop, City first, std::span<const double> values, bool leads_in);

    /// Turns a triangle into a square with the same distances.
    void make_directed();

    /// Valid until the next change. It does not know its longest entry, or whether one is missing.
    [[nodiscard]] const MatrixView& view() const { return view_; }

private:
    /// Room to copy the entries in whole words.
    static constexpr int kPadding = 8;

    void allocate(int width = 2);
    void hold(void* memory);
    void widen(int width);
    void write(std::int64_t index, double value);

    MatrixView view_;
    bool is_blank_ = true;  ///< Nothing has been set.
    std::vector<int> offsets_;
    std::vector<City> columns_;
    /// From malloc, which can grow a large block without a second one.
    std::unique_ptr<void, void (*)(void*)> memory_{nullptr, std::free};
};

}  // namespace gputsp::detail
