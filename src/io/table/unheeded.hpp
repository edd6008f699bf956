// A column that states a constraint which the routes could break is honoured or refused.
#pragma once

#include "io/input.hpp"

namespace gputsp::io {

/// Throws `InvalidInput` for such a column of the input's table that nothing has read.
void refuse_unheeded_columns(const Input& input, const Fleet& fleet);

}  // namespace gputsp::io
