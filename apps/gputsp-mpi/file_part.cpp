#include "file_part.hpp"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <filesystem>

#include "io/text/words.hpp"

namespace gputsp::io {
namespace {

constexpr std::int64_t kHeadBytes = 1 << 16;
constexpr std::int64_t kPieceBytes = 1 << 20;

}  // namespace

FilePart::FilePart(const std::string& path, const std::string& encoding, int part, int parts)
    : path_(path) {
    std::error_code absent;
    const auto status = std::filesystem::status(path, absent);
    if (path == "-" ||
        (std::filesystem::exists(status) && !std::filesystem::is_regular_file(status)))
        throw InvalidInput(text("cannot read ", path, " in parts: it is not a file"));
    file_.open(path, std::ios::binary | std::ios::ate);
    if (!file_) throw InvalidInput(text("cannot read ", path, ": ", std::strerror(errno)));
    size_ = file_.tellg();
    // What is no text is best told by its first bytes alone.
    if (const std::string first = bytes_at(0, std::min(size_, kHeadBytes / 64));
        first.find('\0') != first.npos)
        Source{path, ""}.fail(1,
                              "the file has zero bytes, and one in UTF-16 or UTF-32 cannot be read "
                              "in parts; save it as UTF-8");
    head_ = decode(path, bytes_at(0, line_from(kHeadBytes)), encoding);
    begin_ = line_from(size_ / parts * part);
    end_ = part + 1 == parts ? size_ : line_from(size_ / parts * (part + 1));
}

std::string FilePart::bytes_at(std::int64_t begin, std::int64_t end) {
    std::string bytes(end - begin, '\0');
    if (!file_.seekg(begin).read(bytes.data(), end - begin))
        throw InvalidInput(text("cannot read ", path_, ": it failed or shrank at byte ", begin));
    return bytes;
}

std::int64_t FilePart::line_from(std::int64_t offset) {
    constexpr std::int64_t kStep = 4096;
    for (std::int64_t at = offset - 1; offset > 0 && at < size_; at += kStep) {
        if (at - offset > std::int64_t{kMaxLineBytes})
            throw InvalidInput(text(path_, ": the line at byte ", offset,
                                    " is longer than the limit of ", kMaxLineBytes >> 20, " MiB"));
        const std::string bytes = bytes_at(at, std::min(size_, at + kStep + 1));
        if (const std::size_t end = bytes.find_first_of("\r\n"); end < kStep)
            return at + static_cast<std::int64_t>(end) +
                   (bytes.compare(end, 2, "\r\n") == 0 ? 2 : 1);
    }
    return std::min(offset == 0 ? 0 : size_, size_);
}

void FilePart::for_each_piece(const std::function<void(std::string)>& take) {
    for (std::int64_t begin = begin_, end = 0; begin < end_; begin = end) {
        end = begin + kPieceBytes < end_ ? line_from(begin + kPieceBytes) : end_;
        std::string bytes = bytes_at(begin, end);
        if (begin == 0 && bytes.starts_with("\uFEFF")) bytes.erase(0, 3);
        if (end == size_ && bytes.ends_with('\x1A')) bytes.pop_back();
        take(std::move(bytes));
    }
}

std::int64_t FilePart::count_lines() {
    std::int64_t lines = 0;
    for_each_piece([&](const std::string& bytes) {
        lines += std::ranges::count(bytes, '\n');
        for (std::size_t at = bytes.find('\r'); at != bytes.npos; at = bytes.find('\r', at + 1))
            lines += bytes[at + 1] == '\n' ? 0 : 1;
    });
    return lines;
}

void FilePart::read(std::int64_t lines_before, std::int64_t skipped,
                    const std::function<void(Source)>& take) {
    for_each_piece([&](const std::string& bytes) {
        Source piece = decode_next({.name = head_.name,
                                    .contents = {},
                                    .encoding = head_.encoding,
                                    .lines_before = lines_before},
                                   bytes);
        lines_before += std::ranges::count(piece.contents, '\n');
        if (!piece.contents.ends_with('\n')) piece.contents += '\n';
        std::string_view rest = piece.contents;
        for (; piece.lines_before < skipped && !rest.empty(); ++piece.lines_before)
            std::ignore = take_line(rest);
        piece.contents.erase(0, piece.contents.size() - rest.size());
        if (!piece.contents.empty()) take(std::move(piece));
    });
}

}  // namespace gputsp::io
