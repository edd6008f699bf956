#pragma once

#include <algorithm>
#include <span>

#include "cost/box.hpp"

namespace gputsp::detail {

using Axis = double Vector3::*;

/// The box of `members`, which are indices into `places`.
[[nodiscard]] inline Box<double, 3> box_of(std::span<const Vector3> places,
                                           std::span<const int> members) {
    auto box = Box<double, 3>::empty();
    for (const int member : members) box.include(box_of(places[member]));
    return box;
}

/// Puts first the `lower` members that lie lowest along the widest axis of their `box`, and the
/// next one after them. Ties break by index. Returns the axis.
inline Axis split_across(const Box<double, 3>& box, std::span<const Vector3> places,
                         std::span<int> members, std::ptrdiff_t lower) {
    constexpr Axis kAxes[] = {&Vector3::x, &Vector3::y, &Vector3::z};
    const Axis axis = kAxes[box.widest_axis()];
    std::ranges::nth_element(members, members.begin() + lower, {},
                             [&](int member) { return std::pair(places[member].*axis, member); });
    return axis;
}

}  // namespace gputsp::detail
