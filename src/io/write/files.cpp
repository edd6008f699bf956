#include "io/write/files.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <gputsp/error.hpp>
#include <optional>

#include "base/text.hpp"

namespace gputsp::io {
namespace {

namespace fs = std::filesystem;
using detail::text;

std::string failure(const std::string& path) {
    return text("cannot write ", path, ": ", std::strerror(errno));
}

/// A link is written through, not replaced, even if it leads to no file yet.
fs::path resolve(const std::string& path) {
    constexpr int kMostLinks = 40;
    std::error_code fault;
    fs::path target = fs::absolute(path, fault);
    for (int link = 0;
         link < kMostLinks && fs::is_symlink(target, fault) && !fs::exists(target, fault); ++link)
        target = target.parent_path() / fs::read_symlink(target, fault);
    const fs::path resolved = fs::weakly_canonical(target, fault);
    return fault ? target : resolved;
}

std::optional<struct stat> status_of(const fs::path& path) {
    struct stat status{};
    return stat(path.c_str(), &status) == 0 ? std::optional(status) : std::nullopt;
}

bool write_all(int descriptor, std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t written = write(descriptor, bytes.data(), bytes.size());
        if (written < 0 && errno != EINTR) return false;
        if (written > 0) bytes.remove_prefix(written);
    }
    return true;
}

/// A new file beside the target, which is removed unless it takes the target's place.
class Draft {
public:
    explicit Draft(fs::path target) : target_(std::move(target)) {
        for (int attempt = 0; descriptor_ < 0 && (attempt == 0 || errno == EEXIST); ++attempt) {
            path_ = target_.parent_path() / text(".gputsp-", getpid(), '-', attempt);
            descriptor_ = open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        }
    }
    Draft(const Draft&) = delete;
    Draft& operator=(const Draft&) = delete;
    ~Draft() {
        if (!is_open()) return;
        close(descriptor_);
        unlink(path_.c_str());
    }

    [[nodiscard]] bool is_open() const { return descriptor_ >= 0; }

    /// Takes the old file's owner and mode. False if replacing that would lose them, or its other
    /// names.
    [[nodiscard]] bool can_succeed(const struct stat& old) const {
        if (!is_open() || old.st_nlink > 1) return false;
        return fchown(descriptor_, old.st_uid, old.st_gid) == 0 &&
               fchmod(descriptor_, old.st_mode & ALLPERMS) == 0;
    }

    [[nodiscard]] bool publish(std::string_view bytes) {
        return write_all(descriptor_, bytes) && fsync(descriptor_) == 0 &&
               rename(path_.c_str(), target_.c_str()) == 0;
    }

private:
    fs::path target_;
    fs::path path_;
    int descriptor_ = -1;
};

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
    const std::string fault = is_written ? "" : failure(path);
    if (descriptor >= 0) close(descriptor);
    if (!is_written) throw Error(fault);
}

}  // namespace

void check_writable(const std::string& path) {
    const fs::path target = resolve(path);
    std::error_code absent;
    if (fs::is_directory(target, absent))
        throw InvalidInput(text("cannot write ", path, ": it is a directory"));
    if (access(target.c_str(), W_OK) == 0) return;
    if (errno != ENOENT) throw InvalidInput(failure(path));
    if (const Draft draft(target); !draft.is_open()) throw InvalidInput(failure(path));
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
    const fs::path target = resolve(path);
    const std::optional<struct stat> old = status_of(target);
    Draft draft(target);
    if (old && !draft.can_succeed(*old)) return write_in_place(path, true, bytes);
    if (!draft.is_open() || !draft.publish(bytes)) throw Error(failure(path));
}

void write_standard_output(std::string_view bytes) {
    if (!write_all(STDOUT_FILENO, bytes)) throw Error(failure("standard output"));
}

}  // namespace gputsp::io
