#include "io/text/input_file.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <utility>

#include "base/pages.hpp"

namespace gputsp::io {
namespace {

using namespace std::string_view_literals;

/// A larger file may be refused at its first long line, and should then have taken no memory.
constexpr std::size_t kMostMappedAhead = std::size_t{1} << 27;

/// Whether text in any encoding begins with a bracket. JSON and XML may well be one long line.
bool may_be_one_line(std::string_view bytes) {
    const std::size_t first = bytes.find_first_not_of(" \t\r\n\0\xEF\xBB\xBF\xFE\xFF"sv);
    return first != bytes.npos &&
           (bytes[first] == '{' || bytes[first] == '[' || bytes[first] == '<');
}

[[noreturn]] void refuse_to_read(const std::string& path) {
    throw invalid_input("cannot read ", path, ": ", std::strerror(errno));
}

}  // namespace

InputFile::InputFile(const std::string& path, std::string encoding)
    : path_(path),
      opened_(path == "-" ? nullptr : std::fopen(path.c_str(), "rb"), std::fclose),
      raw_{path == "-" ? "standard input" : path, {}, std::move(encoding)} {
    if (path != "-" && !opened_) refuse_to_read(path);
    read_chunk();
}

bool InputFile::read_chunk() {
    std::FILE* const file = opened_ ? opened_.get() : stdin;
    if (std::feof(file) != 0) return false;
    std::array<char, kChunkBytes> buffer;
    const std::string_view chunk(buffer.data(), std::fread(buffer.data(), 1, buffer.size(), file));
    if (std::ferror(file) != 0) refuse_to_read(path_);
    // find_last_of would make a call for each byte of a matrix's long line.
    const auto line_end =
        std::find_if(chunk.rbegin(), chunk.rend(), [](char c) { return c == '\n' || c == '\r'; });
    line_bytes_ = (line_end == chunk.rend() ? line_bytes_ : 0) + (line_end - chunk.rbegin());
    std::string& bytes = raw_.contents.append(chunk);
    // A line that is taken in pieces may be longer.
    if (std::min(line_bytes_, bytes.size()) > kMaxLineBytes && !may_be_one_line(bytes))
        raw_.refuse_long_line(raw_.from(bytes.size() - std::min(line_bytes_, bytes.size())));
    return !chunk.empty();
}

void InputFile::read_rest() {
    // No encoding of text has these, and a device such as /dev/zero would never end.
    if (raw_.contents.find("\0\0\0\0\0\0\0\0"sv) != std::string::npos) return;
    while (read_chunk()) {
    }
}

Source InputFile::take_first(std::size_t bytes) {
    Source first = decode(raw_.name, raw_.contents.substr(0, bytes), raw_.encoding);
    raw_.contents.erase(0, bytes);
    return first;
}

Source InputFile::take_next(const Source& before) {
    std::string& bytes = raw_.contents;
    Source next = decode_next(before, {});
    raw_.lines_before = next.lines_before;
    while (next.contents.find_first_not_of(" \t\n") == std::string::npos) {
        const bool has_more = read_chunk();
        // A carriage return at the very end may be half of a line's end.
        const std::size_t blank = bytes.find_last_of(" \t\r\n", bytes.size() - 2);
        const std::size_t end = has_more ? blank + 1 : bytes.size();
        const bool is_half = end > 0 && bytes.compare(end - 1, 2, "\r\n") == 0;
        next = decode_next(next, bytes.substr(0, end + (is_half ? 1 : 0)));
        bytes.erase(0, end + (is_half ? 1 : 0));
        if (!has_more) break;
    }
    return next;
}

Source InputFile::take_rest(const Source& before, std::string_view unread) {
    read_rest();
    std::string& bytes = raw_.contents;
    if (bytes.ends_with('\x1A')) bytes.pop_back();
    Source rest = decode_next(before, std::string(unread) + bytes + '\n');
    rest.lines_before -= std::ranges::count(unread, '\n');
    return rest;
}

std::string_view InputFile::take_bytes() {
    if (raw_.contents.empty()) read_chunk();
    return taken_ = std::exchange(raw_.contents, {});
}

Source InputFile::take_all() {
    std::error_code no_size;
    if (const auto size = std::filesystem::file_size(path_, no_size); !no_size && opened_)
        raw_.contents.reserve(size + 1 + kSourcePadding);
    if (raw_.contents.capacity() < kMostMappedAhead) detail::map_pages(raw_.contents);
    read_rest();
    return decode(raw_.name, std::move(raw_.contents), raw_.encoding);
}

}  // namespace gputsp::io
