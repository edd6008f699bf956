#include "io/input.hpp"

#include <algorithm>
#include <filesystem>
#include <utility>

#include "io/formats/readers.hpp"
#include "io/formats/tsplib_lines.hpp"
#include "io/table/stops.hpp"
#include "io/table/unheeded.hpp"
#include "io/text/words.hpp"
#include "io/text/xml.hpp"

namespace gputsp::io {
namespace {

/// A table's first cell may begin with a bracket too, as in "[mm]".
bool is_json(std::string_view start) {
    while (start.starts_with("//") && !take_line(start).empty()) start = trim(start);
    if (!start.starts_with('[')) return start.starts_with('{');
    const std::string_view within = trim(start.substr(1));
    return within.empty() || within.find_first_of("{[]\"") == 0 ||
           (within.find_first_of("-0123456789") == 0 && within.find(']') + 1 >= within.size());
}

bool is_xml(std::string_view start) {
    const std::string_view tag = start.substr(0, start.find_first_of(" \t\n>"));
    const bool has_prefix =
        tag.starts_with('<') && (tag.ends_with(":kml") || tag.ends_with(":gpx"));
    return has_prefix ||
           std::ranges::any_of(
               std::array{"<?xml", "<!", "<gpx", "<kml", "<Document", "<svg", "<html"},
               [&](const char* opening) { return start.starts_with(opening); });
}

/// These have numbers in their lines, so a table's reader would complain of something else.
void refuse_other_machine_files(const Source& source, std::string_view start) {
    int moves = 0;
    while (!start.empty()) {
        std::string_view line = trim(take_line(start));
        if (line.starts_with("%FS") || line.starts_with("%MO"))
            source.fail(1,
                        "this is a Gerber file, which is not read; a board's holes are in its "
                        "Excellon drill file");
        const std::string word = to_lower(take_word(line));
        const std::string next = to_lower(take_word(line));
        const bool is_move = word == "g0" || word == "g1" || word == "g00" || word == "g01";
        moves += is_move && next.find_first_of("xyzf") == 0 && parse_number(next.substr(1)) ? 1 : 0;
    }
    if (moves > 1)
        source.fail(1,
                    "this is G-code, which is not read; strokes are read from GeoJSON lines or the "
                    "columns x1, y1, x2 and y2, and holes from Excellon");
}

void check_options_apply(const ReadOptions& options, const Input& input) {
    const bool is_matrix = input.problem.metric() == Metric::matrix;
    if (is_matrix && options.metric)
        throw invalid_input("metric"_option, " does not apply to a matrix of distances");
    if (is_matrix && options.names_columns())
        throw invalid_input(
            "a matrix or a list of links has no columns of stops; give a table of them with ",
            "stops"_option);
    if (!is_matrix && (options.is_matrix || options.has_links))
        throw invalid_input(options.is_matrix ? "matrix"_option : "edges"_option,
                            ": this kind of file has coordinates");
    if ((!options.demand.empty() && input.builder.demands.empty()) ||
        (!options.service.empty() && input.builder.service_times.empty()))
        throw invalid_input("demand"_option, " and ", "service"_option,
                            " name columns, and this input has none");
    if (!input.table && !options.fleet_columns().empty())
        throw invalid_input("this input has no columns, so none is called ",
                            excerpt(options.fleet_columns()[0]));
    if (options.visit == Visit::one)
        throw invalid_input("visit"_option,
                            " one: a route through one stop of each group is not supported");
    if (!options.drill_format.empty() && !input.drill)
        throw invalid_input("drill_format"_option, " is for a drill file");
    if (options.is_directed && !options.has_links)
        throw invalid_input("directed"_option, " goes with ", "edges"_option);
    if (options.is_matrix && options.has_links)
        throw invalid_input("give ", "matrix"_option, " or ", "edges"_option, ", not both");
    if (options.keeps_directions && input.problem.stroke_ends().empty())
        throw invalid_input("no_reverse"_option,
                            " is for strokes, which have the columns x1, y1, x2 and y2");
}

Input finished(Input input, const std::string& path, const ReadOptions& options) {
    check_options_apply(options, input);
    input.ignored = options.ignored;
    if (input.name.empty()) input.name = std::filesystem::path(path).stem().string();
    return input;
}

ProblemBuilder for_drill_file(ProblemBuilder builder, Notes& notes) {
    const Constraints& asked = builder.asked;
    if (!builder.groups.empty() && asked.start && !asked.open && !asked.end)
        notes.emplace_back("a closed route's drill file begins where a tool is taken; with ",
                           "open"_option, " it begins at ", "start"_option);
    if (!asked.home || !builder.stops.stroke_ends().empty()) return builder;
    // Only strokes take a home, and a hole is one of no length.
    const std::vector<Point> holes(builder.stops.points().begin(), builder.stops.points().end());
    builder.stops =
        Problem::from_strokes(holes, holes, Direction::both_ways, builder.stops.metric());
    return builder;
}

}  // namespace

std::vector<std::string> ReadOptions::fleet_columns() const {
    std::vector<std::string> names{demand,   service, earliest, latest,  window,
                                   shipment, skills,  prize,    priority};
    names.insert(names.end(), more_demands.begin(), more_demands.end());
    names.insert(names.end(), pickups.begin(), pickups.end());
    std::erase(names, "");
    return names;
}

std::string Input::label(int stop) const {
    if (!table || !id_column || stop >= table->size()) return text(stop + 1);
    return table->cell(stop, *id_column);
}

StopNames Input::names() const {
    if (!id_column && !node_numbers.empty())
        return {problem.size(), [this](int stop) { return text(node_numbers[stop]); }};
    if (!id_column) return {problem.size()};
    return {problem.size(), [this](int stop) { return label(stop); }};
}

void Input::build() {
    assumptions.clear();
    problem = drill ? for_drill_file(builder, assumptions).build(names(), assumptions)
                    : builder.build(names(), assumptions);
    refuse_unheeded_columns(*this, problem.fleet());
    refuse_mixed_units(*this);
}

Notes Input::all_notes() const {
    Notes all = notes;
    all.insert(all.end(), assumptions.begin(), assumptions.end());
    return all;
}

StopRef typed_stop(const std::string& given) {
    const std::int64_t number = parse_integer(given).value_or(0);
    return {number > 0 ? std::optional(number - 1) : std::nullopt, given};
}

StopRef numbered(StopRef typed, std::optional<Numbering> numbering, const Input& input) {
    if (typed.position && numbering == Numbering::position) typed.name.reset();
    if (typed.name && numbering == Numbering::file && input.names().name_of) typed.position.reset();
    return typed;
}

Input read_xml(const Source& source, const ReadOptions& options) {
    const XmlFile file(source);
    const std::string_view root = local_name(file.root());
    if (root != "gpx" && root != "kml" && root != "Document")
        file.fail(file.root(),
                  {"this is XML of the kind ", excerpt(root), "; only GPX and KML hold stops"});
    refuse_axis_options(source, options, root == "gpx" ? "GPX" : "KML");
    return root == "gpx" ? read_gpx(file, options) : read_kml(file, options);
}

bool is_delimited(std::string_view contents) {
    const std::string_view start = trim(contents).substr(0, 4096);
    return !is_json(start) && !is_xml(start) && !is_excellon(start) && !is_tsplib(contents) &&
           !is_solomon(start);
}

Input read_input(Source source, const ReadOptions& options) {
    const std::string name = source.name;
    const std::string_view start = trim(source.contents).substr(0, 4096);
    if (options.cost && !is_json(start))
        throw invalid_input("cost"_option,
                            " picks among the two matrices of a routing service's JSON");
    if (is_solomon(start) && !options.names_columns() && !options.is_matrix && !options.has_links)
        return finished(read_solomon(source, options), name, options);
    if (!is_excellon(start)) refuse_other_machine_files(source, start);
    return finished(is_json(start)               ? read_json(std::move(source), options)
                    : is_xml(start)              ? read_xml(source, options)
                    : is_excellon(start)         ? read_excellon(source, options)
                    : is_tsplib(source.contents) ? read_tsplib(source, options)
                                                 : read_table(std::move(source), options),
                    name, options);
}

Input read_file(const std::string& path, const ReadOptions& options) {
    InputFile file(path, options.encoding);
    if (const std::string name = as_utf8(path); is_npy(file.beginning()))
        return finished(read_npy(name, [&] { return file.take_bytes(); }, options), name, options);
    const std::size_t before_matrix = bytes_before_matrix(file.beginning());
    if (before_matrix == 0 || !is_tsplib(file.beginning().substr(0, before_matrix)))
        return read_input(file.take_all(), options);
    const Source header = file.take_first(before_matrix);
    return finished(read_tsplib(header, options, &file), header.name, options);
}

}  // namespace gputsp::io
