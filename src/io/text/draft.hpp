#pragma once

#include <filesystem>
#include <string_view>

namespace gputsp::io {

/// The file that a path leads to. A link is written through, even if it leads to no file yet.
[[nodiscard]] std::filesystem::path resolve(const std::string& path);

/// The message for the `errno` of a write.
[[nodiscard]] std::string write_failure(const std::string& path);

[[nodiscard]] bool write_all(int descriptor, std::string_view bytes);

/// A new file beside the target, which is removed unless it takes the target's place.
class Draft {
public:
    explicit Draft(std::filesystem::path target);
    Draft(const Draft&) = delete;
    Draft& operator=(const Draft&) = delete;
    ~Draft();

    [[nodiscard]] bool is_open() const { return descriptor_ >= 0; }
    [[nodiscard]] const std::filesystem::path& path() const { return path_; }

    /// Takes any old target's owner and mode. Returns false if it cannot.
    bool succeed_target();

    /// Writes the bytes, and takes the target's place.
    [[nodiscard]] bool publish(std::string_view bytes);

private:
    std::filesystem::path target_;
    std::filesystem::path path_;
    int descriptor_ = -1;
};

}  // namespace gputsp::io
