#include "io/formats/tsplib_plain_nodes.hpp"

#include "base/pages.hpp"
#include "base/parallel.hpp"
#include "io/text/words.hpp"

namespace gputsp::io {
namespace {

/// Whole lines for one task.
struct Chunk {
    std::string_view unread;
    std::int64_t next = 0, end = 0;  ///< The stops of its unread lines.
};

std::vector<Chunk> cut_into_chunks(std::string_view lines) {
    constexpr std::size_t kBytes = 1 << 15;
    std::vector<Chunk> chunks;
    for (; !lines.empty(); lines.remove_prefix(chunks.back().unread.size()))
        chunks.push_back({lines.substr(0, std::min(lines.find('\n', kBytes), lines.size()) + 1)});
    detail::parallel_tasks(static_cast<int>(chunks.size()), [&](int i) {
        chunks[i].end = std::ranges::count(chunks[i].unread, '\n');
    });
    for (std::size_t i = 1; i < chunks.size(); ++i)
        chunks[i].end += chunks[i].next = chunks[i - 1].end;
    return chunks;
}

void read_chunk(Chunk& chunk, std::span<Point> points) {
    Chunk own = chunk;  // The chunks of other threads share its cache line.
    for (; own.next < std::min(own.end, std::ssize(points)); ++own.next) {
        std::string_view after = own.unread;
        std::string_view words = take_line(after);
        if (parse_integer(take_word(words)) != own.next + 1) break;
        const double x = parse_number(take_word(words)).value_or(NAN);
        const double y = parse_number(take_word(words)).value_or(NAN);
        if (!is_usable(x) || !is_usable(y) || !take_word(words).empty()) break;
        points[own.next] = {x, y};
        own.unread = after;
    }
    chunk = own;
}

}  // namespace

std::vector<Point> take_plain_nodes(std::string_view& rest, int most) {
    constexpr std::size_t kShortestLine = 6;
    const auto size = std::min<std::size_t>(most, rest.size() / kShortestLine);
    std::vector<Point> points;
    points.reserve(size + 1);  // The caller's last line needs no copy then.
    detail::map_pages(points);
    points.resize(size);
    std::vector<Chunk> chunks =
        cut_into_chunks(rest.substr(0, rest.rfind('\n', rest.size() - 2) + 1));
    if (chunks.empty()) return {};
    detail::parallel_tasks(static_cast<int>(chunks.size()),
                           [&](int i) { read_chunk(chunks[i], points); });
    const Chunk& last = *std::find_if(chunks.begin(), chunks.end() - 1,
                                      [](const Chunk& chunk) { return chunk.next < chunk.end; });
    rest.remove_prefix(last.unread.data() - rest.data());
    points.resize(last.next);
    return points;
}

}  // namespace gputsp::io
