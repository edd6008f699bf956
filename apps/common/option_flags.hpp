// The flags that set the library's options, in groups.
#pragma once

#include <gputsp/options.hpp>

#include "common/flag_values.hpp"

namespace gputsp::app {

void add_effort_flags(CLI::App& command, Options& options);
void add_hardware_flags(CLI::App& command, Options& options);
void add_cluster_flags(CLI::App& command, ClusterOptions& clustering);
void add_stage_flags(CLI::App& command, Options& options);

}  // namespace gputsp::app
