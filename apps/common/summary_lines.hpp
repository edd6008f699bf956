// What the commands' summaries have in common.
#pragma once

#include <gputsp/solution.hpp>

#include "io/input.hpp"

namespace gputsp::app {

[[nodiscard]] std::string metric_text(Metric metric);
[[nodiscard]] std::string notes_text(const Notes& notes, const Report& report);

/// The time, and the files that were written, or else the hint.
[[nodiscard]] std::string closing_text(const Report& report,
                                       const std::vector<std::string>& written, const char* hint);

}  // namespace gputsp::app
