#pragma once

#include <gputsp/export.hpp>
#include <limits>
#include <memory>

namespace gputsp {

namespace detail {
class MatrixCells;
class MatrixStore;
}  // namespace detail

/// The distances between stops, filled in one by one and in any order, for
/// `Problem::from_distances`. Nothing is rounded: a pair of stops takes 2 or 4 bytes while all
/// distances are whole numbers that fit, and else 8; twice that once they are directed. Bad
/// arguments throw `InvalidInput`.
class GPUTSP_API DistanceMatrix {
public:
    /// In place of a distance: there is no link, and no route may go this way.
    static constexpr double kMissing = std::numeric_limits<double>::infinity();

    /// For 1 to `Problem::kMaxMatrixStops` stops. All distances are 0.
    explicit DistanceMatrix(int size);

    /// A matrix that has been moved from has no stops.
    DistanceMatrix(DistanceMatrix&& other) noexcept;
    DistanceMatrix& operator=(DistanceMatrix&& other) noexcept;
    ~DistanceMatrix();

    /// The number of stops.
    [[nodiscard]] int size() const;

    /// Both ways: from 0 to 1e300, or `kMissing`. Any distance from a stop to itself is ignored.
    void set_between(int a, int b, double distance);

    /// The same for one way. From the first call on, the distances are directed.
    void set_from(int from, int to, double distance);

    /// As last set; 0 from a stop to itself.
    [[nodiscard]] double distance(int from, int to) const;

private:
    friend class Problem;
    friend class detail::MatrixCells;

    std::unique_ptr<detail::MatrixStore> store_;
};

}  // namespace gputsp
