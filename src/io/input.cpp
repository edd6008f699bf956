#include "io/input.hpp"

#include <algorithm>
#include <filesystem>
#include <utility>

#include "base/message.hpp"
#include "io/read/readers.hpp"
#include "io/read/tsplib_lines.hpp"
#include "io/read/words.hpp"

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

std::string stem_of(const Source& source) {
    return std::filesystem::path(source.name).stem().string();
}

void check_flags_apply(const ReadOptions& options, const Input& input) {
    const bool is_matrix = input.problem.metric() == Metric::matrix;
    if (is_matrix && options.metric)
        throw InvalidInput("--metric does not apply to a matrix of distances");
    if (is_matrix && options.names_columns())
        throw InvalidInput(
            "a matrix or a list of links has no columns of stops; give a table of them with "
            "--stops");
    if (!is_matrix && (options.is_matrix || options.has_links))
        throw InvalidInput(text(options.is_matrix ? "--matrix" : "--edges",
                                ": this kind of file has coordinates"));
    if ((!options.demand.empty() && input.fleet.demands.empty()) ||
        (!options.service.empty() && input.fleet.service_times.empty()))
        throw InvalidInput("--demand and --service name columns, and this input has none");
    if (options.is_directed && !options.has_links)
        throw InvalidInput("--directed goes with --edges");
    if (options.is_matrix && options.has_links)
        throw InvalidInput("give --matrix or --edges, not both");
    if (options.keeps_directions && input.problem.stroke_ends().empty())
        throw InvalidInput("--no-reverse is for strokes, which have the columns x1, y1, x2 and y2");
}

Input read_array(const std::string& name, const std::function<std::string_view()>& next,
                 const ReadOptions& options) {
    Input input = read_npy(as_utf8(name), next, options);
    check_flags_apply(options, input);
    input.name = stem_of({as_utf8(name), {}});
    return input;
}

}  // namespace

std::string Input::label(int stop) const {
    if (!table || !id_column || stop >= table->size()) return text(stop + 1);
    return table->cell(stop, *id_column);
}

InvalidInput Input::with_names(const InvalidInput& error) const {
    std::string names;
    for (const std::int64_t stop : error.stops()) {
        if (stop < 0 || stop >= problem.size()) continue;
        if (const std::string own = label(static_cast<int>(stop)); own != text(stop + 1))
            names += text(names.empty() ? " (" : ", and ", "stop ", stop + first_number, " is ",
                          excerpt(own));
    }
    return detail::invalid_input(error, names, names.empty() ? "" : ")");
}

int Input::find_stop(const std::string& given, const std::string& flag) {
    std::vector<int> matches;
    for (int stop = 0; id_column && stop < problem.size(); ++stop) {
        if (label(stop) == given) matches.push_back(stop);
    }
    if (const auto number = parse_integer(given);
        number && *number >= 1 && *number <= problem.size()) {
        // A user who counts from 0 gave no such number.
        if (first_number == 1 && !matches.empty() && matches[0] != *number - 1) {
            notes.push_back(text(flag, ' ', given, " means position ", given, "; the stop called ",
                                 given, " is at position ", matches[0] + 1));
        }
        return static_cast<int>(*number - 1);
    }
    if (matches.size() == 1) return matches[0];
    if (!matches.empty()) {
        throw InvalidInput(text(flag, ": stops ", matches[0] + 1, " and ", matches[1] + 1,
                                " are both called ", excerpt(given), "; give the number of one"));
    }
    throw InvalidInput(text(flag, ": there is no stop ", excerpt(given),
                            "; stops are numbered from 1 to ", problem.size(),
                            table ? ", or named by the column that --id gives" : ""));
}

bool is_delimited(std::string_view contents) {
    const std::string_view start = trim(contents).substr(0, 4096);
    return !is_json(start) && !is_xml(start) && !is_excellon(start) && !is_tsplib(contents);
}

Input read_input(Source source, const ReadOptions& options) {
    const std::string name = stem_of(source);
    const bool was_legacy = source.was_legacy;
    const std::string_view start = trim(source.contents).substr(0, 4096);
    if (options.cost && !is_json(start))
        throw InvalidInput("--cost picks among the two matrices of a routing service's JSON");
    Input input = is_json(start)               ? read_json(std::move(source), options)
                  : is_xml(start)              ? read_xml(source, options)
                  : is_excellon(start)         ? read_excellon(source, options)
                  : is_tsplib(source.contents) ? read_tsplib(source, options)
                                               : read_table(std::move(source), options);
    check_flags_apply(options, input);
    if (input.name.empty()) input.name = name;
    if (was_legacy && input.table)
        input.notes.emplace_back("the text is not UTF-8, so it was read as Windows-1252");
    return input;
}

Input read_bytes(std::string_view name, std::string_view bytes, const ReadOptions& options) {
    if (!is_npy(bytes)) return read_input(decode(name, std::string(bytes)), options);
    return read_array(std::string(name), [&] { return std::exchange(bytes, {}); }, options);
}

Input read_file(const std::string& path, const ReadOptions& options) {
    InputFile file(path);
    if (is_npy(file.beginning()))
        return read_array(path, [&] { return file.take_bytes(); }, options);
    const std::size_t before_matrix = bytes_before_matrix(file.beginning());
    const std::string_view head = file.beginning().substr(0, before_matrix);
    // A fence of Markdown is known only by its end.
    if (head.empty() || !is_tsplib(head) || head.find("```") != head.npos)
        return read_input(file.take_all(), options);
    const Source header = file.take_first(before_matrix);
    Input input = read_tsplib(header, options, &file);
    check_flags_apply(options, input);
    if (input.name.empty()) input.name = stem_of(header);
    return input;
}

}  // namespace gputsp::io
