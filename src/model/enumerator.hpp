#pragma once

#include <gputsp/error.hpp>

#include "base/text.hpp"

namespace gputsp::detail {

/// Throws `InvalidInput` for a number that was cast to the enum and is none of its values.
template <class Enum>
void check_enumerator(Enum value, Enum last, const char* name) {
    if (value < Enum{} || value > last)
        throw InvalidInput(
            text("there is no ", name, " with the number ", static_cast<int>(value)));
}

}  // namespace gputsp::detail
