// Inequalities that every tour keeps and a fractional solution breaks.
#pragma once

#include "base/deadline.hpp"
#include "base/lists.hpp"
#include "base/portable.hpp"

namespace gputsp::detail {

/// An edge with its value in a fractional solution.
struct Arc {
    City a, b;
    double value;
};

/// The edges inside the sets, counted once for each set, sum to at most `limit`.
struct Cut {
    std::vector<std::vector<City>> sets;  ///< Each ascending.
    double limit;

    auto operator<=>(const Cut&) const = default;
};

/// Subtour cuts, all of which hold if none is found.
[[nodiscard]] std::vector<Cut> find_subtour_cuts(int size, std::span<const Arc> support,
                                                 const Deadline& deadline);

/// Blossoms, and combs whose teeth are paths of whole edges.
[[nodiscard]] std::vector<Cut> find_comb_cuts(int size, std::span<const Arc> support,
                                              const Deadline& deadline);

}  // namespace gputsp::detail
