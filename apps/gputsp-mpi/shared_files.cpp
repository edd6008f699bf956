#include "shared_files.hpp"

#include <fcntl.h>
#include <unistd.h>

#include "io/formats/tsplib_heading.hpp"
#include "io/result.hpp"
#include "io/text/draft.hpp"

namespace gputsp::app {
namespace {

using detail::Ranks;
using detail::text;

/// Whether it holds on any earlier rank.
bool holds_before(const Ranks& all, bool holds) {
    return all.offsets(holds ? 1 : 0)[all.rank()] > 0;
}

/// This rank's part, by `read(file, lines_before, part)`.
template <class Part, class Read>
Part read_own_part(const Ranks& all, const std::string& path, const std::string& encoding,
                   const Read& read) {
    std::unique_ptr<io::FilePart> file;
    std::int64_t lines = 0;
    all.agree([&] {
        try {
            file = std::make_unique<io::FilePart>(path, encoding, all.rank(), all.size());
            lines = file->count_lines();
        } catch (const InvalidInput& error) {
            throw InvalidInput(
                text(all.rank() > 0 ? text("rank ", all.rank(), ": ") : "", error.what()));
        }
    });
    if (!all.all_have(file->file_bytes()) ||
        !all.all_have(std::hash<std::string>()(file->head().contents)))
        throw InvalidInput(text(path, " is not the same file on all ranks"));
    const std::int64_t lines_before = all.offsets(lines)[all.rank()];
    Part part;
    std::exception_ptr error;
    try {
        read(*file, lines_before, part);
    } catch (const Error&) {
        error = std::current_exception();
    }
    const bool is_beyond_eof = holds_before(all, part.has_eof);
    if (is_beyond_eof) part.forget_lines();
    all.agree([&] {
        if (error && !is_beyond_eof) std::rethrow_exception(error);
    });
    return part;
}

void write_part(const std::string& draft, const std::string& path, std::int64_t offset,
                std::string_view bytes) {
    // Without O_DSYNC, NFS writes whole pages, and so over the ends of the neighbours' parts.
    const int descriptor = open(draft.c_str(), O_WRONLY | O_CLOEXEC | O_DSYNC);
    const bool is_written = descriptor >= 0 && lseek(descriptor, offset, SEEK_SET) == offset &&
                            io::write_all(descriptor, bytes) && fsync(descriptor) == 0;
    const std::string error = is_written ? "" : io::write_failure(path);
    if (descriptor >= 0) close(descriptor);
    if (!is_written)
        throw Error(error + (descriptor < 0 ? "; all ranks must share its folder" : ""));
}

/// The first rank makes the draft, and all write their bytes into it at once.
void write_together(const Ranks& all, const std::string& path, std::string_view bytes,
                    bool is_kept) {
    std::unique_ptr<io::Draft> draft;
    all.agree([&] {
        if (all.rank() > 0) return;
        draft = std::make_unique<io::Draft>(io::resolve(path));
        if (!draft->is_open()) throw Error(io::write_failure(path));
    });
    const std::string draft_path = all.broadcast(draft ? draft->path().string() : "", 0);
    const std::int64_t offset = all.offsets(std::ssize(bytes))[all.rank()];
    all.agree([&] { write_part(draft_path, path, offset, bytes); });
    all.agree([&] {
        if (!draft || !is_kept) return;
        if (!draft->succeed_target() || !draft->publish("")) throw Error(io::write_failure(path));
    });
}

}  // namespace

io::PointsPart read_points(const Ranks& all, const std::string& path,
                           const io::ReadOptions& options) {
    auto part = read_own_part<io::PointsPart>(
        all, path, options.encoding,
        [&](io::FilePart& file, std::int64_t lines_before, io::PointsPart& own) {
            io::read_points_part(file, lines_before, options, own);
        });
    const std::vector<std::int64_t> offsets = all.offsets(std::ssize(part.points));
    const std::vector<std::size_t> notes = all.collect(part.own_note.size());
    if (const auto first = std::ranges::find_if(notes, std::identity()); first != notes.end())
        part.notes.emplace_back(
            all.broadcast(part.own_note, static_cast<int>(first - notes.begin())));
    if (part.dimension.value_or(offsets.back()) != offsets.back())
        throw InvalidInput(text(path, " has ", offsets.back(), " stops, but its DIMENSION is ",
                                part.dimension.value_or(0)));
    const bool has_stops = !part.points.empty();
    const bool is_renumbered =
        part.dimension && has_stops &&
        (part.has_own_numbers || part.first_number != offsets[all.rank()] + 1);
    part.is_renumbered = all.sum(is_renumbered ? 1 : 0) > 0;
    if (all.sum(part.ends_with_total && offsets[all.rank() + 1] == offsets.back() ? 1 : 0) > 0)
        throw InvalidInput(
            text(path,
                 ": the last row is labelled as a total; remove it, or rename it if it is a stop"));
    return part;
}

std::vector<std::int64_t> read_tour(const Ranks& all, const std::string& path) {
    std::vector<std::int64_t> piece =
        read_own_part<io::TourPart>(all, path, "", io::read_tour_part).numbers;
    const auto end = std::ranges::find(piece, -1);
    const auto after = holds_before(all, end != piece.end()) ? piece.begin() : end;
    if (all.sum(
            std::count_if(after, piece.end(), [](std::int64_t number) { return number >= 0; })) > 0)
        throw InvalidInput(text(path, " has several routes, where one tour is needed"));
    std::erase(piece, -1);
    if (all.sum(piece.size()) == 0) throw InvalidInput(text(path, ": the tour has no stops"));
    return piece;
}

void check_tour_path(const Ranks& all, const std::string& path) {
    try {
        write_together(all, path, "", false);
    } catch (const Error& error) {
        throw InvalidInput(error.what());
    }
}

void write_tour(const Ranks& all, const std::string& path, const std::string& name,
                const DistributedSolution& tour) {
    std::string bytes =
        all.rank() == 0 ? io::tour_heading(name, tour.length, false, tour.size) : "";
    bytes.reserve(tour.piece.size() * (text(tour.size).size() + 1) + 1024);
    for (const std::int64_t stop : tour.piece) bytes.append(std::to_string(stop)).push_back('\n');
    if (all.rank() + 1 == all.size()) bytes += "-1\nEOF\n";
    write_together(all, path, bytes, true);
}

}  // namespace gputsp::app
