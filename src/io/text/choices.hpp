// One word from a list of known ones.
#pragma once

#include <span>
#include <string>

namespace gputsp::io {

/// "; did you mean X?" if one of `known` is close to `given`, and otherwise nothing.
[[nodiscard]] std::string suggestion(const std::string& given, std::span<const std::string> known);

/// The names with commas between them.
[[nodiscard]] std::string listed(std::span<const std::string> names);

/// The index of `given` in `names`, in any letter case. Throws `InvalidInput` that lists them.
[[nodiscard]] std::size_t choose(const std::string& given, std::span<const std::string> names);

}  // namespace gputsp::io
