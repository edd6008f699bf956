// The usual NODE_COORD_SECTION, read on all cores.
#pragma once

#include <gputsp/problem.hpp>
#include <string_view>

namespace gputsp::io {

/// Takes lines from `rest` for as long as each is the next number from 1 and two usable
/// coordinates, but at most `most`. It may stop early, and leaves any other line to the caller, as
/// it does the text's last.
[[nodiscard]] std::vector<Point> take_plain_nodes(std::string_view& rest, int most);

}  // namespace gputsp::io
