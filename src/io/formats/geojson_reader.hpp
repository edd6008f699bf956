// GeoJSON points, or lines as strokes (RFC 7946). Their properties become the columns of a table.
#pragma once

#include "io/input.hpp"
#include "io/text/json.hpp"

namespace gputsp::io {

/// Whether it is a feature, a geometry, or a collection or a list of either.
[[nodiscard]] bool is_geojson(JsonFile& file);

[[nodiscard]] Input read_geojson(JsonFile& file, const ReadOptions& options);

}  // namespace gputsp::io
