// What the fuzzers do with an input. The tests replay the corpus through the same function.
#pragma once

#include <gputsp/error.hpp>

#include "base/lists.hpp"
#include "io/write/result.hpp"

namespace gputsp::test {

/// Reads `bytes` with the named parser, and writes what it read in the text formats. Returns
/// whether the input was accepted. Anything but a refusal escapes.
inline bool exercise(std::string_view parser, std::string bytes) {
    try {
        io::Source source = io::decode("input", std::move(bytes));
        if (parser == "routes") return !io::read_routes(source).stops.empty();
        const io::Input input = parser == "tsplib"    ? io::read_tsplib(source, {})
                                : parser == "geojson" ? io::read_geojson(source, {})
                                                      : io::read_input(std::move(source));
        const Solution solution{.routes = {detail::indices(input.problem.size())},
                                .route_lengths = {0}};
        const io::Result result{input, &solution};
        return !(io::to_csv(result) + io::to_geojson(result) + io::to_gpx(result) +
                 io::to_svg(result))
                    .empty();
    } catch (const InvalidInput&) {
        return false;
    }
}

}  // namespace gputsp::test
