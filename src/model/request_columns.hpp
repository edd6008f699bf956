#pragma once

#include "model/builder.hpp"

namespace gputsp::detail {

/// Gives the fleet what the builder's columns ask for. Its depots must be there, and if the builder
/// has vehicles, be those.
void add_requests(const ProblemBuilder& given, Fleet& fleet);

}  // namespace gputsp::detail
