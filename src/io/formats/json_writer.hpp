// Results as JSON.
#pragma once

#include "io/result.hpp"
#include "io/text/json_writer.hpp"

namespace gputsp::io {

void put_notes(JsonWriter& json, const Notes& notes);

/// Writes the members that say how a solve went.
void put_report(JsonWriter& json, const Report& report, const Notes& notes);

}  // namespace gputsp::io
