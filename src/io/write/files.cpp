#include "io/write/files.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <gputsp/error.hpp>

#include "base/text.hpp"
#include "io/write/draft.hpp"

namespace gputsp::io {
namespace {

namespace fs = std::filesystem;
using detail::text;

/// A file's room is claimed first, so that a full disk leaves it as it was.
void write_in_place(const std::string& path, bool is_regular, std::string_view bytes) {
    const int descriptor = open(path.c_str(), O_WRONLY | O_CLOEXEC);
    const auto size = static_cast<off_t>(bytes.size());
    const auto has_room = [&] {
        return fallocate(descriptor, FALLOC_FL_KEEP_SIZE, 0, size) == 0 || errno == EOPNOTSUPP;
    };
    const bool is_written =
        descriptor >= 0 && (!is_regular || has_room()) && write_all(descriptor, bytes) &&
        (!is_regular || (ftruncate(descriptor, size) == 0 && fsync(descriptor) == 0));
    const std::string error = is_written ? "" : write_failure(path);
    if (descriptor >= 0) close(descriptor);
    if (!is_written) throw Error(error);
}

}  // namespace

void check_writable(const std::string& path) {
    const fs::path target = resolve(path);
    std::error_code absent;
    if (fs::is_directory(target, absent))
        throw InvalidInput(text("cannot write ", path, ": it is a directory"));
    if (access(target.c_str(), W_OK) == 0) return;
    if (errno != ENOENT) throw InvalidInput(write_failure(path));
    if (const Draft draft(target); !draft.is_open()) throw InvalidInput(write_failure(path));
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
    if (is_stream(path)) return write_in_place(path, false, bytes);
    Draft draft(resolve(path));
    if (!draft.succeed_target()) return write_in_place(path, true, bytes);
    if (!draft.is_open() || !draft.publish(bytes)) throw Error(write_failure(path));
}

void check_replaceable(const std::string& path) {
    if (is_stream(path)) throw InvalidInput(text("cannot write ", path, ": it is not a file"));
    check_writable(path);
    if (const Draft draft(resolve(path)); !draft.is_open()) throw InvalidInput(write_failure(path));
}

void replace_file(const std::string& path, std::string_view bytes) {
    Draft draft(resolve(path));
    if (draft.is_open()) draft.succeed_target();
    if (!draft.is_open() || !draft.publish(bytes)) throw Error(write_failure(path));
}

void write_standard_output(std::string_view bytes) {
    if (!write_all(STDOUT_FILENO, bytes)) throw Error(write_failure("standard output"));
}

}  // namespace gputsp::io
