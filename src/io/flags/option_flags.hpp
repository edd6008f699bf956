// The flags that set the library's options.
#pragma once

#include <gputsp/options.hpp>

#include "io/flags/flag.hpp"

namespace gputsp::io {

[[nodiscard]] Flag seed_flag(std::uint64_t& seed, std::string help);
[[nodiscard]] FlagGroup effort_flags(Options& options);
[[nodiscard]] FlagGroup hardware_flags(Options& options);
[[nodiscard]] FlagGroup cluster_flags(Options& options);
[[nodiscard]] FlagGroup stage_flags(Options& options);

}  // namespace gputsp::io
