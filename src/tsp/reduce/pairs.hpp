// The engine knows only distances that are the same both ways. A directed stop or a stroke is two
// of its stops, an entry 2i and an exit 2i + 1, with a fixed edge between. If they are one-way,
// only an exit and an entry may be linked, and a tour then passes all pairs in one direction.
//
// Invariant: a tour of the pairs is as long as its route, and the pairs' own edges.
// Source: Jonker and Volgenant, "Transforming asymmetric into symmetric traveling salesman
// problems".
#pragma once

#include "model/problem_data.hpp"

namespace gputsp::detail {

[[nodiscard]] constexpr City entry_of(City stop) { return 2 * stop; }
[[nodiscard]] constexpr City exit_of(City stop) { return 2 * stop + 1; }
[[nodiscard]] constexpr City stop_of_pair(City either) { return either / 2; }

/// Those of a directed matrix, which must outlive the result.
[[nodiscard]] Stops pair_up(const Geometry& geometry);

/// Those of a problem that `is_paired`. Its home comes last, as a stroke of no length.
[[nodiscard]] Stops pair_up(const ProblemData& problem);

/// Turns a tour of one-way pairs round, unless its entries come before their exits.
void run_forwards(std::vector<City>& tour);

}  // namespace gputsp::detail
