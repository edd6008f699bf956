#pragma once

#include <functional>
#include <vector>

#include "base/deadline.hpp"

namespace gputsp::detail {

/// How many items each label takes.
struct Limits {
    std::vector<int> least, most;

    Limits(int count, int fewest, int greatest) : least(count, fewest), most(count, greatest) {}
    [[nodiscard]] int count() const { return static_cast<int>(least.size()); }
};

using AssignmentCost = std::function<double(int item, int label)>;

/// Gives each of `size` items a label within the limits, which must be possible. With no lower
/// limits and time enough, the total cost is the least there is, as long as no item must go
/// beyond its 25 cheapest labels.
[[nodiscard]] std::vector<int> assign_within_limits(int size, const Limits& limits,
                                                    const AssignmentCost& cost,
                                                    const Deadline& deadline);

/// The same, from each item's cheapest label.
void move_within_limits(std::vector<int>& labels, const Limits& limits, const AssignmentCost& cost,
                        const Deadline& deadline);

/// Moves items out of the labels that have too many and into those that have too few, with no
/// regard to cost.
void enforce_limits(std::vector<int>& labels, const Limits& limits);

}  // namespace gputsp::detail
