#pragma once

#include <cmath>

#include "cost/metric.hpp"

namespace gputsp::detail {

/// An axis-aligned bounding box.
template <class Real, int Axes>
struct Box {
    Real low[Axes];
    Real high[Axes];

    [[nodiscard]] GPUTSP_INLINE static Box empty() {
        Box box;
        for (int axis = 0; axis < Axes; ++axis) {
            box.low[axis] = static_cast<Real>(HUGE_VAL);
            box.high[axis] = -static_cast<Real>(HUGE_VAL);
        }
        return box;
    }

    template <class Coordinate>
    [[nodiscard]] GPUTSP_INLINE static Box around(const Coordinate* point) {
        Box box;
        for (int axis = 0; axis < Axes; ++axis) box.low[axis] = box.high[axis] = point[axis];
        return box;
    }

    GPUTSP_INLINE void include(const Box& other) {
        for (int axis = 0; axis < Axes; ++axis) {
            low[axis] = lesser(low[axis], other.low[axis]);
            high[axis] = greater(high[axis], other.high[axis]);
        }
    }

    [[nodiscard]] GPUTSP_INLINE int widest_axis() const {
        int widest = 0;
        for (int axis = 1; axis < Axes; ++axis) {
            if (high[axis] - low[axis] > high[widest] - low[widest]) widest = axis;
        }
        return widest;
    }

    [[nodiscard]] GPUTSP_INLINE Real squared_gap(const Box& other) const {
        Real sum = 0;
        for (int axis = 0; axis < Axes; ++axis) {
            const Real apart = greater(low[axis] - other.high[axis], other.low[axis] - high[axis]);
            const Real gap = greater(apart, Real{0});
            sum += gap * gap;
        }
        return sum;
    }

    /// The box around both.
    friend GPUTSP_HD Box operator+(Box a, const Box& b) {
        a.include(b);
        return a;
    }
};

GPUTSP_INLINE Box<double, 3> box_of(Vector3 at) { return {{at.x, at.y, at.z}, {at.x, at.y, at.z}}; }

template <class Cost>
using BoxOf = Box<typename Cost::Real, Cost::kAxes>;

}  // namespace gputsp::detail
