#include "io/text/source.hpp"

#include <iconv.h>
#include <simdjson.h>

#include <algorithm>
#include <cassert>
#include <cerrno>

namespace gputsp::io {
namespace {

using namespace std::string_view_literals;

static_assert(kSourcePadding >= simdjson::SIMDJSON_PADDING);

/// Converts up to the first byte that `encoding` lacks, and leaves the rest in `bytes`.
std::string convert(std::string_view& bytes, const std::string& encoding, const char* target) {
    // After a slash, iconv would take orders to drop what it cannot convert.
    iconv_t handle = iconv_open(target, encoding.substr(0, encoding.find('/')).c_str());
    if (reinterpret_cast<std::intptr_t>(handle) == -1)
        throw invalid_input("the encoding ", excerpt(encoding),
                            " is not known; `iconv -l` lists those that are");
    const std::unique_ptr<void, int (*)(iconv_t)> closer(handle, iconv_close);
    std::string converted;
    char* in = const_cast<char*>(bytes.data());
    std::size_t left = bytes.size();
    for (bool is_full = true; is_full;) {
        std::array<char, 1 << 14> chunk;
        char* out = chunk.data();
        std::size_t room = chunk.size();
        is_full = iconv(handle, &in, &left, &out, &room) == SIZE_MAX && errno == E2BIG;
        converted.append(chunk.data(), out);
    }
    bytes = {in, left};
    return converted;
}

/// It goes through UTF-16, since glibc's UTF-8 also takes numbers beyond the last character.
std::string to_utf8(std::string_view& bytes, const std::string& encoding) {
    const std::string wide = convert(bytes, encoding, "UTF-16LE");
    std::string_view rest = wide;
    return convert(rest, "UTF-16LE", "UTF-8");
}

/// The encoding that a byte-order mark or XML's first line declares, or else `given`.
std::string declared_encoding(std::string_view bytes, const std::string& given) {
    for (const auto& [mark, encoding] : {std::pair("\xEF\xBB\xBF"sv, "UTF-8"),
                                         {"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                         {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                         {"\xFF\xFE", "UTF-16LE"},
                                         {"\xFE\xFF", "UTF-16BE"}}) {
        if (bytes.starts_with(mark)) return encoding;
    }
    // An editor that saves XML as UTF-8 leaves its old declaration standing.
    if (!given.empty() || !bytes.starts_with("<?xml") || simdjson::validate_utf8(bytes))
        return given;
    const std::string_view line = bytes.substr(0, bytes.find("?>"));
    const std::size_t open = line.find_first_of("\"'", line.find("encoding"));
    return open == line.npos
               ? ""
               : std::string(line.substr(open + 1, line.find(line[open], open + 1) - open - 1));
}

void refuse_containers(const Source& source) {
    const std::string_view bytes = source.contents;
    if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0"))
        source.fail(
            1, "this is a spreadsheet workbook or an archive; save the table as CSV, or unpack it");
    if (bytes.starts_with("\x1F\x8B")) source.fail(1, "this file is compressed; unpack it first");
}

void unify_line_ends(std::string& contents) {
    std::size_t written = std::min(contents.find('\r'), contents.size());
    for (std::size_t i = written; i < contents.size(); ++i) {
        if (contents[i] != '\r') {
            contents[written++] = contents[i];
        } else if (contents[i + 1] != '\n') {
            contents[written++] = '\n';
        }
    }
    contents.resize(written);
}

/// Turns the source's bytes into its text.
void make_text(Source& source) {
    std::string_view rest;
    // The validator is many times as fast as iconv, and needs no copy.
    if (!source.encoding.empty() || !simdjson::validate_utf8(source.contents))
        source.contents =
            to_utf8(rest = source.contents, source.encoding.empty() ? "UTF-8" : source.encoding);
    unify_line_ends(source.contents);
    if (const std::size_t zero = source.contents.find('\0'); zero != std::string::npos)
        source.fail_at(source.from(zero), {"a zero byte; this is not a text file, or it needs ",
                                           "encoding"_option, " utf-16le"});
    if (rest.empty()) return;
    source.fail_at(
        source.from(source.contents.size()),
        {"the text is not ", source.encoding.empty() ? "UTF-8" : source.encoding,
         "; save it as UTF-8, or name its encoding, as in ", "encoding"_option, " windows-1252"});
}

}  // namespace

void Source::refuse_long_line(std::string_view line) const {
    fail_at(line, {"the line is longer than the limit of ", kMaxLineBytes >> 20, " MiB"});
}

void Source::fail(std::int64_t line, const Message& cause) const {
    throw invalid_input(name, ", line ", lines_before + line, ": ", cause);
}

void Source::fail_at(std::string_view piece, const Message& cause) const {
    assert(piece.data() >= contents.data() && piece.data() <= contents.data() + contents.size());
    const std::string_view before = from(0).substr(0, piece.data() - contents.data());
    fail(1 + std::ranges::count(before, '\n'), cause);
}

Source decode(std::string_view name, std::string bytes, const std::string& encoding) {
    Source source{.name = as_utf8(name), .contents = std::move(bytes)};
    std::string& contents = source.contents;
    source.encoding = declared_encoding(contents, encoding);
    refuse_containers(source);
    make_text(source);
    while (contents.starts_with("\uFEFF")) contents.erase(0, 3);
    if (contents.starts_with("```"))
        source.fail(1, "this is a fence of Markdown; delete it and the last line");
    if (contents.ends_with('\x1A')) contents.pop_back();  // The end-of-file mark of DOS.
    if (contents.find_first_not_of(" \t\n") == std::string::npos)
        source.fail(1, "the file is empty");
    if (!contents.ends_with('\n')) contents += '\n';
    contents.reserve(contents.size() + kSourcePadding);
    return source;
}

Source decode_next(const Source& before, std::string bytes) {
    Source source{before.name, std::move(bytes), before.encoding,
                  before.lines_before + std::ranges::count(before.contents, '\n')};
    make_text(source);
    return source;
}

std::string as_utf8(std::string_view bytes) {
    if (simdjson::validate_utf8(bytes)) return std::string(bytes);
    std::string valid = to_utf8(bytes, "UTF-8");
    while (!bytes.empty()) {
        bytes.remove_prefix(1);
        valid += "\uFFFD" + to_utf8(bytes, "UTF-8");
    }
    return valid;
}

}  // namespace gputsp::io
