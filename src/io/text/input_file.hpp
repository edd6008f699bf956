// Reading a file: whole, or piece by piece where its text would be larger than what it holds.
#pragma once

#include <cstdio>

#include "io/text/source.hpp"

namespace gputsp::io {

class InputFile {
public:
    static constexpr std::size_t kChunkBytes = 1 << 16;

    /// Standard input if `path` is "-". Throws `InvalidInput`, as all that reads it does.
    InputFile(const std::string& path, std::string encoding);

    /// The first bytes as they are, until something is taken.
    [[nodiscard]] std::string_view beginning() const { return raw_.contents; }

    /// The text of so many bytes of the beginning.
    [[nodiscard]] Source take_first(std::size_t bytes);

    /// The words that follow `before`, which was taken last: some, or none at the file's end.
    [[nodiscard]] Source take_next(const Source& before);

    /// All that is left, with `unread` in front, which is the end of `before`.
    [[nodiscard]] Source take_rest(const Source& before, std::string_view unread);

    [[nodiscard]] Source take_all();

    /// The next bytes as they are, until the next call; none at the file's end.
    [[nodiscard]] std::string_view take_bytes();

private:
    /// Returns whether there was more.
    bool read_chunk();
    void read_rest();

    std::string path_;
    std::unique_ptr<std::FILE, int (*)(std::FILE*)> opened_;
    std::string taken_;
    Source raw_;                  ///< Read, and not yet taken.
    std::size_t line_bytes_ = 0;  ///< Of the last line so far.
};

[[nodiscard]] inline Source load(const std::string& path, const std::string& encoding = "") {
    return InputFile(path, encoding).take_all();
}

}  // namespace gputsp::io
