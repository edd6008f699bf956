// A matrix in JSON: a list of rows, bare or in an object such as the reply of OSRM's table service.
#pragma once

#include "io/input.hpp"
#include "io/text/json.hpp"

namespace gputsp::io {

/// Throws `InvalidInput` if the file is a routing service's report of a failure.
void refuse_failed_reply(JsonFile& file);

[[nodiscard]] Input read_json_matrix(JsonFile& file, const ReadOptions& options);

}  // namespace gputsp::io
