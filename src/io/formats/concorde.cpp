#include "io/formats/concorde.hpp"

#include "io/table/not_stops.hpp"
#include "io/text/words.hpp"

namespace gputsp::io {
namespace {

/// Removes the lines of so many numbers that `rest` begins with, and counts them.
std::int64_t take_lines_of(int numbers, std::string_view& rest) {
    std::int64_t count = 0;
    for (std::string_view ahead = rest; !ahead.empty(); rest = ahead) {
        std::string_view line = take_line(ahead);
        int found = 0;
        for (std::string_view word; !(word = take_word(line)).empty(); ++found) {
            if (!parse_number(word)) return count;
        }
        if (found != 0 && found != numbers) return count;
        count += found == 0 ? 0 : 1;
    }
    return count;
}

}  // namespace

std::string_view without_counts(const Source& source, const ReadOptions& options, Notes& notes) {
    const bool is_declared =
        to_lower(source.name).ends_with(".qs") || is_ignored(options.ignored, "counts");
    std::string_view rest = trim(source.contents);
    const std::string_view first = take_line(rest);
    std::string_view words = first;
    const std::optional<std::int64_t> points = parse_integer(take_word(words));
    const std::string_view second = take_word(words);
    const std::optional<std::int64_t> edges = second.empty() ? 0 : parse_integer(second);
    if (!points || !edges || *points < 1 || *edges < 0 || !take_word(words).empty())
        return source.contents;

    const std::string_view body = rest;
    const std::int64_t pairs = take_lines_of(2, rest);
    const std::string_view lines_of_points = body.substr(0, body.size() - rest.size());
    const std::int64_t triples = take_lines_of(3, rest);
    if (!rest.empty() || pairs != *points || triples != *edges) {
        if (rest.empty() && pairs == 0 && triples == *edges && triples > 0)
            refuse_as_links(source.name);
        if (!is_declared) return source.contents;
        source.fail_at(first, text("the counts are ", *points, " points and ", *edges,
                                   " edges, but ", pairs, " and ", triples, " follow"));
    }
    if (!is_declared && !second.empty() && *edges == 0) {
        if (options.names_axes()) return source.contents;
        source.fail_at(
            first,
            {excerpt(first), " could be a stop, or Concorde's counts of the stops and edges; give ",
             advised("x"_option, "1"), ' ', advised("y"_option, "2"), " for a stop, or ",
             "ignore"_option, " counts"});
    }
    notes.emplace_back("the first line, ", excerpt(first), ", was taken as Concorde's counts",
                       *edges > 0 ? "; the edges take no part" : "");
    return lines_of_points;
}

}  // namespace gputsp::io
