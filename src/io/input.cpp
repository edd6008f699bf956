#include "io/input.hpp"

#include <algorithm>
#include <filesystem>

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
    return std::ranges::any_of(
        std::array{"<?xml", "<!", "<gpx", "<kml", "<Document", "<svg", "<html"},
        [&](const char* opening) { return start.starts_with(opening); });
}

std::string stem_of(const Source& source) {
    return std::filesystem::path(source.name).stem().string();
}

}  // namespace

std::string Input::label(int stop) const {
    if (!table || !id_column || stop >= table->size()) return text(stop + 1);
    return table->cell(stop, *id_column);
}

int Input::find_stop(const std::string& given, const std::string& flag) {
    std::vector<int> matches;
    for (int stop = 0; id_column && stop < problem.size(); ++stop) {
        if (label(stop) == given) matches.push_back(stop);
    }
    if (const auto number = parse_integer(given);
        number && *number >= 1 && *number <= problem.size()) {
        if (!matches.empty() && matches[0] != *number - 1) {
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

Input read_input(Source source, const ReadOptions& options) {
    const std::string name = stem_of(source);
    const bool was_legacy = source.was_legacy;
    const std::string_view start = trim(source.contents).substr(0, 4096);
    Input input = is_json(start)               ? read_json(std::move(source), options)
                  : is_xml(start)              ? read_xml(source, options)
                  : is_tsplib(source.contents) ? read_tsplib(source, options)
                                               : read_table(std::move(source), options);
    if (input.name.empty()) input.name = name;
    if (was_legacy && input.table)
        input.notes.emplace_back("the text is not UTF-8, so it was read as Windows-1252");
    return input;
}

Input read_file(const std::string& path, const ReadOptions& options) {
    InputFile file(path);
    const std::size_t before_matrix = bytes_before_matrix(file.beginning());
    const std::string_view head = file.beginning().substr(0, before_matrix);
    // A fence of Markdown is known only by its end.
    if (head.empty() || !is_tsplib(head) || head.find("```") != head.npos)
        return read_input(file.take_all(), options);
    const Source header = file.take_first(before_matrix);
    Input input = read_tsplib(header, options, &file);
    if (input.name.empty()) input.name = stem_of(header);
    return input;
}

}  // namespace gputsp::io
