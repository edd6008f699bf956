#pragma once

#include "base/portable.hpp"

namespace gputsp::detail {

/// The length of a candidate list. A shorter list ends in `kNoCity`.
inline constexpr int kCandidates = 8;

/// Independent sets of cities. Each is ordered by itself, and no candidate leads out of it.
struct Parts {
    const int* offsets;
    int count;
    int largest;
};

/// Appends `city` to a candidate list of `count` unless it is there already or the list is full.
GPUTSP_INLINE void add_candidate(City* list, int& count, City city) {
    bool skip = city == kNoCity || count == kCandidates;
    for (int i = 0; i < count; ++i) skip |= list[i] == city;
    if (!skip) list[count++] = city;
}

/// The cities whose lists a thread makes at a time. In a matrix each takes a pass over all.
[[nodiscard]] constexpr int lists_at_once(bool is_geometric) { return is_geometric ? 128 : 16; }

}  // namespace gputsp::detail
