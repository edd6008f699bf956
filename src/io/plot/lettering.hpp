// The text of a picture.
#pragma once

#include "io/plot/drawing.hpp"

namespace gputsp::io {

/// Up to so many stops are named.
inline constexpr int kMostNamedStops = 100;

/// Writes each stop's name beside its place, where it covers no other name or stop, and as few
/// lines as may be. A name with no such room is left out.
void name_stops(const Result& result, const std::vector<Point>& places, Drawing& drawing);

/// Extends the canvas downwards by a legend of the routes or the clusters.
void add_legend(const Result& result, Drawing& drawing);

}  // namespace gputsp::io
