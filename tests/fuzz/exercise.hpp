// What the fuzzers do with an input. The tests replay the corpus through the same function.
#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include <gputsp/error.hpp>
#include <stdexcept>

#include "base/lists.hpp"
#include "io/formats/batch.hpp"
#include "io/formats/readers.hpp"
#include "io/formats/vehicles_reader.hpp"
#include "io/result.hpp"
#include "io/routes.hpp"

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

/// Throws unless the same cuts are read again, from the same places.
inline void read_back_drill(const io::Input& input, std::string bytes) {
    try {
        const Problem again = io::read_excellon(io::decode("drill", std::move(bytes)), {}).problem;
        if (again.size() == input.problem.size() &&
            std::ranges::is_permutation(again.points(), input.problem.points()))
            return;
    } catch (const InvalidInput& fault) {
        throw std::logic_error(fault.what());
    }
    throw std::logic_error("the drill file has other holes");
}

/// All of a matrix's distances, or nothing if `read` refuses it.
template <class Read>
std::vector<double> distances_from(const Read& read) {
    try {
        const Problem problem = read().problem;
        std::vector<double> distances;
        for (int a = 0; a < problem.size(); ++a) {
            for (int b = 0; b < problem.size(); ++b) distances.push_back(problem.distance(a, b));
        }
        return distances;
    } catch (const InvalidInput&) {
        return {};
    }
}

/// With blanks at the end of its third line, so that a file's first chunk lacks its last `rest`
/// bytes.
inline std::string padded(std::string bytes, std::size_t rest) {
    std::size_t at = 0;
    for (int line = 0; line < 3; ++line)
        at = std::min(bytes.size(), bytes.find_first_of("\r\n", at + 2));
    return bytes.insert(
        at, io::InputFile::kChunkBytes + rest - std::min(bytes.size(), io::InputFile::kChunkBytes),
        ' ');
}

inline io::Input read_as_file(const std::string& bytes) {
    const int file = memfd_create("matrix", 0);
    const std::shared_ptr<void> closer(nullptr, [=](void*) { close(file); });
    if (write(file, bytes.data(), bytes.size()) != std::ssize(bytes))
        throw std::logic_error("no room for a file");
    return io::read_file(io::text("/proc/self/fd/", file));
}

/// Throws unless a matrix in pieces is read as it is whole. Returns whether it was accepted.
inline bool compare_pieces(const std::string& bytes) {
    const std::string file = padded(bytes, bytes.size() / 8);
    const std::vector<double> pieces = distances_from([&] { return read_as_file(file); });
    if (pieces != distances_from([&] { return io::read_input(io::decode("input", file)); }))
        throw std::logic_error("the pieces are read otherwise");
    return !pieces.empty();
}

inline io::Input square() {
    return {.problem = Problem({{0, 0}, {0, 1}, {1, 1}, {1, 0}}), .node_numbers = {4, 2, 7, 1}};
}

inline bool has_fleet(io::Input input) {
    input.build();
    return !input.problem.fleet().depots.empty();
}

/// Reads `bytes` with the named parser, writes what it read in the text formats, and reads the maps
/// back. Returns whether the input was accepted. Anything but a refusal of `bytes` escapes.
inline bool exercise(std::string_view parser, std::string bytes) {
    if (parser == "matrix") return compare_pieces(bytes);
    try {
        if (parser == "array") return read_as_file(bytes).problem.size() > 0;
        io::Source source = io::decode("input", std::move(bytes));
        if (parser == "batch")
            return !io::read_batch(std::move(source), Metric::euclidean, {}).problems.empty();
        if (parser == "routes") {
            io::Input input = square();
            if (source.contents.starts_with("Route"))
                input.problem.set_fleet({.depots = {{.salesmen = kAsNeeded}}});
            return !io::read_routes(source, input, std::nullopt).stops.empty();
        }
        if (parser == "vehicles") {
            io::Input input = square();
            input.builder.demands = {0, 1, 2, 3};
            input.builder.vehicles =
                io::read_vehicles(source, {.numbering = io::Numbering::position}, input);
            return has_fleet(input);
        }
        if (parser == "fleet") {
            const bool is_table = source.contents.find(',') != std::string::npos;
            return has_fleet(
                io::read_input(std::move(source),
                               is_table ? io::ReadOptions{.demand = "demand"} : io::ReadOptions{}));
        }
        const io::Input input =
            parser == "tsplib" ? io::read_tsplib(source, {.visit = io::Visit::all})
            : parser == "json" ? io::read_json(std::move(source), {})
            : parser == "xml"  ? io::read_xml(source, {})
            : parser == "drill"
                ? io::read_excellon(source, {})
                : io::read_input(std::move(source),
                                 {.is_matrix = parser == "costs", .has_links = parser == "links"});
        io::Input(input).build();
        Solution solution{.routes = {detail::indices(input.problem.size())}, .route_lengths = {0}};
        // Backwards, so that a line which means something else in another place shows.
        if (input.drill) std::ranges::reverse(solution.routes[0]);
        const io::Result result{input, &solution};
        if (input.problem.metric() != Metric::matrix)
            read_back(input, "GeoJSON", io::to_geojson(result));
        if (input.drill && parser == "drill") read_back_drill(input, io::to_excellon(result));
        if (input.problem.metric() == Metric::haversine && !result.has_strokes())
            read_back(input, "KML", io::to_kml(result));
        return !(io::to_csv(result) + io::to_gpx(result) + io::to_svg(result)).empty();
    } catch (const InvalidInput&) {
        return false;
    }
}

}  // namespace gputsp::test
