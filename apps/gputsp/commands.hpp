// Each command keeps its flags' values alive in its `run`.
#pragma once

#include "common/program.hpp"

namespace gputsp::app {

[[nodiscard]] Command solve_command();
[[nodiscard]] Command cluster_command();
[[nodiscard]] Command check_command();
[[nodiscard]] Command generate_command();

}  // namespace gputsp::app
