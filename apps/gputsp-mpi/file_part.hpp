// One of several parts of a text file, each of whole lines, for readers that work side by side.
#pragma once

#include <fstream>
#include <functional>

#include "io/text/source.hpp"

namespace gputsp::io {

class FilePart {
public:
    /// Throws `InvalidInput`, as all that reads it does.
    FilePart(const std::string& path, const std::string& encoding, int part, int parts);

    [[nodiscard]] std::int64_t file_bytes() const { return size_; }

    /// The whole file's first lines.
    [[nodiscard]] const Source& head() const { return head_; }

    [[nodiscard]] std::int64_t count_lines();

    /// Calls `take` for the part's lines, some at a time. `lines_before` are those of the earlier
    /// parts, and the file's first `skipped` lines are left out.
    void read(std::int64_t lines_before, std::int64_t skipped,
              const std::function<void(Source)>& take);

private:
    [[nodiscard]] std::string bytes_at(std::int64_t begin, std::int64_t end);
    /// The first beginning of a line from this byte on, or the file's end.
    [[nodiscard]] std::int64_t line_from(std::int64_t offset);
    void for_each_piece(const std::function<void(std::string)>& take);

    std::string path_;
    std::ifstream file_;
    std::int64_t size_ = 0, begin_ = 0, end_ = 0;
    Source head_;
};

}  // namespace gputsp::io
