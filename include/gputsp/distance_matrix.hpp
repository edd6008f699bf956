#pragma once

#include <gputsp/export.hpp>
#include <memory>

namespace gputsp {

namespace detail {
class Triangle;
}

/// The distances between stops, filled in one by one and in any order, for
/// `Problem::from_distances`. Nothing is rounded: a pair of stops takes 2 or 4 bytes while all
/// distances are whole numbers that fit, and else 8. Bad arguments throw `InvalidInput`.
class GPUTSP_API DistanceMatrix {
public:
    /// For 1 to `Problem::kMaxMatrixStops` stops. All distances are 0.
    explicit DistanceMatrix(int size);

    /// A matrix that has been moved from has no stops.
    DistanceMatrix(DistanceMatrix&& other) noexcept;
    DistanceMatrix& operator=(DistanceMatrix&& other) noexcept;
    ~DistanceMatrix();

    [[nodiscard]] int size() const;

    /// Both ways, from 0 to 1e300. Any distance from a stop to itself is ignored.
    void set_between(int a, int b, double distance);

    [[nodiscard]] double distance(int a, int b) const;

private:
    friend class Problem;

    std::unique_ptr<detail::Triangle> triangle_;
};

}  // namespace gputsp
