// No units are converted, so those that the columns' names state must agree.
#pragma once

#include <string>
#include <vector>

namespace gputsp::io {

struct Input;

/// The names of the columns that a fleet's amounts came from, such as "service (min)".
struct AmountNames {
    std::string demand{}, service{}, capacity{}, max_length{}, max_duration{};
    std::vector<std::string> windows{};  ///< With shifts and breaks.
};

/// Throws `InvalidInput` if the input's problem would add or compare amounts of different units.
void refuse_mixed_units(const Input& input);

}  // namespace gputsp::io
