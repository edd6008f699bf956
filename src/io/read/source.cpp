#include "io/read/source.hpp"

#include <iconv.h>

#include <algorithm>
#include <cerrno>
#include <optional>

#include "io/read/json.hpp"
#include "io/read/words.hpp"

namespace gputsp::io {
namespace {

using namespace std::string_view_literals;

/// Converts to UTF-8. A byte that `encoding` lacks ends it with nothing, or becomes U+FFFD.
std::optional<std::string> convert(std::string_view bytes, const char* encoding, bool lenient) {
    iconv_t handle = iconv_open("UTF-8", encoding);
    if (reinterpret_cast<std::intptr_t>(handle) == -1)
        throw Error(text("this system cannot decode ", encoding));
    const std::unique_ptr<void, int (*)(iconv_t)> closer(handle, iconv_close);
    std::string converted;
    char* in = const_cast<char*>(bytes.data());
    for (std::size_t left = bytes.size(); left > 0;) {
        std::array<char, 1 << 14> chunk;
        char* out = chunk.data();
        std::size_t room = chunk.size();
        const bool refused =
            iconv(handle, &in, &left, &out, &room) == static_cast<std::size_t>(-1) &&
            errno != E2BIG;
        converted.append(chunk.data(), out);
        if (!refused) continue;
        if (!lenient) return std::nullopt;
        converted += "\uFFFD";
        ++in;
        --left;
    }
    return converted;
}

/// The encoding that XML declares, if this system knows it; else empty.
std::string declared_encoding(std::string_view bytes) {
    const std::string_view declaration =
        bytes.substr(0, std::min<std::size_t>(bytes.find("?>"), 200));
    const std::size_t open = declaration.find_first_of("\"'", declaration.find("encoding"));
    if (!declaration.starts_with("<?xml") || open == declaration.npos) return "";
    std::string name = to_lower(
        declaration.substr(open + 1, declaration.find(declaration[open], open + 1) - open - 1));
    if (name.starts_with("utf") || name.starts_with("uc") || name.find('/') != name.npos) return "";
    iconv_t handle = iconv_open("UTF-8", name.c_str());
    if (reinterpret_cast<std::intptr_t>(handle) == -1) return "";
    iconv_close(handle);
    return name;
}

const char* wide_encoding(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
    if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
    if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
    if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
    // Without a mark, the digits and separators give it away: every other byte is zero.
    const std::size_t pairs = std::min<std::size_t>(bytes.size() / 2, 512);
    std::size_t little = 0;
    std::size_t big = 0;
    for (std::size_t i = 0; i < pairs; ++i) {
        little += bytes[2 * i] != 0 && bytes[2 * i + 1] == 0 ? 1 : 0;
        big += bytes[2 * i] == 0 && bytes[2 * i + 1] != 0 ? 1 : 0;
    }
    return 2 * little > pairs ? "UTF-16LE" : 2 * big > pairs ? "UTF-16BE" : nullptr;
}

void refuse_containers(const Source& source) {
    const std::string_view bytes = source.contents;
    if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
        source.fail(
            1, "this is a spreadsheet workbook or an archive; save the table as CSV, or unpack it");
    }
    if (bytes.starts_with("\x1F\x8B")) source.fail(1, "this file is compressed; unpack it first");
}

void unify_line_ends(std::string& contents) {
    const std::size_t first = contents.find('\r');
    if (first == std::string::npos) return;
    std::size_t written = first;
    for (std::size_t i = first; i < contents.size(); ++i) {
        if (contents[i] != '\r') {
            contents[written++] = contents[i];
        } else if (contents[i + 1] != '\n') {
            contents[written++] = '\n';
        }
    }
    contents.resize(written);
}

void refuse_zeros(const Source& source) {
    if (const std::size_t zero = source.contents.find('\0'); zero != std::string::npos)
        source.fail_at(source.from(zero), "a zero byte; this is not a text file");
}

/// The bytes of the control character that valid UTF-8 begins with: C0, DEL, C1, or one that turns
/// the direction of the text. 0 for any other.
std::size_t control_length(std::string_view valid) {
    const auto byte = [&](std::size_t i) { return static_cast<unsigned char>(valid[i]); };
    if (byte(0) < 0x20 || byte(0) == 0x7F) return 1;
    if (byte(0) == 0xC2 && byte(1) < 0xA0) return 2;
    const std::string_view three = valid.substr(0, 3);
    const bool turns = (three >= "\xE2\x80\xA8" && three <= "\xE2\x80\xAE") ||
                       (three >= "\xE2\x81\xA6" && three <= "\xE2\x81\xA9");
    return turns ? 3 : 0;
}

/// Text that was copied from Markdown stands between two lines of backticks.
void blank_code_fence(std::string& contents) {
    const std::size_t end = contents.find_last_not_of(" \t\n") + 1;
    if (!contents.starts_with("```") ||
        !std::string_view(contents).substr(0, end).ends_with("\n```"))
        return;
    contents.erase(end - 3).erase(0, contents.find('\n'));
}

}  // namespace

void Source::refuse_long_line(std::string_view line) const {
    fail_at(line, text("the line is longer than the limit of ", kMaxLineBytes >> 20, " MiB"));
}

void Source::fail(std::int64_t line, const std::string& cause) const {
    throw InvalidInput(text(name, ", line ", lines_before + line, ": ", cause));
}

void Source::fail_at(std::string_view piece, const std::string& cause) const {
    fail(
        1 + std::count(contents.begin(), contents.begin() + (piece.data() - contents.data()), '\n'),
        cause);
}

Source decode(std::string_view name, std::string bytes) {
    Source source{as_utf8(name), std::move(bytes)};
    std::string& contents = source.contents;
    refuse_containers(source);
    unsigned char all_bits = 0;
    for (const char byte : contents) all_bits |= static_cast<unsigned char>(byte);
    if (const char* encoding = wide_encoding(contents)) {
        auto converted = convert(contents, encoding, false);
        if (!converted)
            source.fail(1, text("the file looks like ", encoding, " but is damaged or cut short"));
        contents = std::move(*converted);
        source.was_marked = true;
    } else if (all_bits >= 0x80 && !is_utf8(contents)) {
        if (contents.starts_with("\uFEFF")) contents.erase(0, 3);
        const std::string declared = declared_encoding(contents);
        source.was_marked = true;
        source.was_legacy = declared.empty();
        contents = convert(contents, source.was_legacy ? "WINDOWS-1252" : declared.c_str(), true)
                       .value_or("");
    }
    while (contents.starts_with("\uFEFF")) {
        contents.erase(0, 3);
        source.was_marked = true;
    }
    if (contents.ends_with('\x1A')) contents.pop_back();  // The end-of-file mark of DOS.
    unify_line_ends(contents);
    refuse_zeros(source);
    blank_code_fence(contents);
    if (contents.find_first_not_of(" \t\n") == std::string::npos)
        source.fail(1, "the file is empty");
    if (!contents.ends_with('\n')) contents += '\n';
    contents.reserve(contents.size() + kSourcePadding);
    return source;
}

Source decode_next(const Source& before, std::string_view bytes) {
    Source source{before.name, as_utf8(bytes)};
    source.lines_before = before.lines_before + std::ranges::count(before.contents, '\n');
    unify_line_ends(source.contents);
    refuse_zeros(source);
    return source;
}

std::string as_utf8(std::string_view bytes) {
    return is_utf8(bytes) ? std::string(bytes) : convert(bytes, "WINDOWS-1252", true).value_or("");
}

std::string printable(std::string_view bytes) {
    const std::string valid = as_utf8(bytes);
    std::string shown;
    for (std::string_view rest = valid; !rest.empty();) {
        const std::size_t length = control_length(rest);
        shown += length > 0 ? ' ' : rest[0];
        rest.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return shown;
}

std::string excerpt(std::string_view piece) {
    constexpr std::size_t kLongest = 40;
    std::size_t length = std::min(piece.size(), kLongest);
    while (length > 0 && length < piece.size() && (piece[length] & 0xC0) == 0x80) --length;
    return "'" + printable(piece.substr(0, length)) + (length < piece.size() ? "...'" : "'");
}

}  // namespace gputsp::io
