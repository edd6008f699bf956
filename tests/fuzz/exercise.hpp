// What the fuzzers do with an input. The tests replay the corpus through the same function.
#pragma once

#include <gputsp/error.hpp>
#include <stdexcept>

#include "base/lists.hpp"
#include "io/read/readers.hpp"
#include "io/routes.hpp"
#include "io/write/result.hpp"

namespace gputsp::test {

/// Throws unless what was written of `input` is read as the same number of stops.
inline void read_back(const io::Input& input, const char* name, std::string bytes) {
    try {
        if (io::read_input(io::decode(name, std::move(bytes))).problem.size() ==
            input.problem.size())
            return;
    } catch (const InvalidInput& fault) {
        throw std::logic_error(fault.what());
    }
    throw std::logic_error(io::text(name, " has another number of stops"));
}

/// Reads `bytes` with the named parser, writes what it read in the text formats, and reads the maps
/// back. Returns whether the input was accepted. Anything but a refusal of `bytes` escapes.
inline bool exercise(std::string_view parser, std::string bytes) {
    try {
        io::Source source = io::decode("input", std::move(bytes));
        if (parser == "routes") {
            const io::Input square{.problem = Problem({{0, 0}, {0, 1}, {1, 1}, {1, 0}}),
                                   .node_numbers = {4, 2, 7, 1}};
            return !io::read_routes(source, square, std::nullopt).stops.empty();
        }
        const io::Input input = parser == "tsplib" ? io::read_tsplib(source, {})
                                : parser == "json" ? io::read_json(std::move(source), {})
                                : parser == "xml"  ? io::read_xml(source, {})
                                                   : io::read_input(std::move(source));
        const Solution solution{.routes = {detail::indices(input.problem.size())},
                                .route_lengths = {0}};
        const io::Result result{input, &solution};
        if (input.problem.metric() != Metric::matrix)
            read_back(input, "GeoJSON", io::to_geojson(result));
        if (input.problem.metric() == Metric::haversine)
            read_back(input, "KML", io::to_kml(result));
        return !(io::to_csv(result) + io::to_gpx(result) + io::to_svg(result)).empty();
    } catch (const InvalidInput&) {
        return false;
    }
}

}  // namespace gputsp::test
