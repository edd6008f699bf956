#include "io/text/files.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <gputsp/error.hpp>

#include "base/text.hpp"
#include "io/text/draft.hpp"

namespace gputsp::io {
namespace {

namespace fs = std::filesystem;
using detail::text;

void write_to_stream(const std::string& path, std::string_view bytes) {
    const int descriptor = open(path.c_str(), O_WRONLY | O_CLOEXEC);
    const bool is_written = descriptor >= 0 && write_all(descriptor, bytes);
    const std::string failure = is_written ? "" : write_failure(path);
    if (descriptor >= 0) close(descriptor);
    if (!is_written) throw Error(failure);
}

}  // namespace

void check_writable(const std::string& path) {
    const fs::path target = resolve(path);
    std::error_code absent;
    if (fs::is_directory(target, absent))
        throw InvalidInput(text("cannot write ", path, ": it is a directory"));
    if (access(target.c_str(), W_OK) != 0 && errno != ENOENT)
        throw InvalidInput(write_failure(path));
    if (is_stream(path)) return;
    Draft draft(target);
    if (!draft.is_open()) throw InvalidInput(write_failure(path));
    if (!draft.succeed_target())
        throw InvalidInput(text("cannot replace ", path,
                                ": the new file could not keep its owner and group; remove it, or "
                                "choose another name"));
}

bool is_stream(const std::string& path) {
    std::error_code absent;
    return fs::is_other(fs::status(path, absent));
}

bool is_same_file(const std::string& a, const std::string& b) {
    std::error_code absent;
    return fs::equivalent(a, b, absent) || resolve(a) == resolve(b);
}

void write_file(const std::string& path, std::string_view bytes) {
    if (is_stream(path)) return write_to_stream(path, bytes);
    Draft draft(resolve(path));
    if (!draft.is_open() || !draft.succeed_target() || !draft.publish(bytes))
        throw Error(write_failure(path));
}

void write_standard_output(std::string_view bytes) {
    if (!write_all(STDOUT_FILENO, bytes)) throw Error(write_failure("standard output"));
}

}  // namespace gputsp::io
