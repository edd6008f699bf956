// A matrix in JSON: a list of rows, bare or in an object such as the reply of OSRM's table service.
#pragma once

#include "io/input.hpp"
#include "io/read/json.hpp"

namespace gputsp::io {

/// Whether a member with this key holds costs.
[[nodiscard]] bool names_matrix(std::string_view key);

/// Throws `InvalidInput` if the object is a routing service's report of a failure.
void refuse_failed_reply(const Source& source, const Json& root);

[[nodiscard]] Input read_json_matrix(const Source& source, const ReadOptions& options);

}  // namespace gputsp::io
