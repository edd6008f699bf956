#include "io/write/files.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <gputsp/error.hpp>

#include "base/text.hpp"

namespace gputsp::io {
namespace {

namespace fs = std::filesystem;
using detail::text;

std::string failure(const std::string& path) {
    return text("cannot write ", path, ": ", std::strerror(errno));
}

/// A link is written through, not replaced.
fs::path resolve(const std::string& path) {
    std::error_code fault;
    const fs::path resolved = fs::weakly_canonical(fs::absolute(path, fault), fault);
    return fault ? fs::path(path) : resolved;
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

    [[nodiscard]] bool publish(std::string_view bytes) {
        std::error_code absent;
        if (const auto old = fs::status(target_, absent); !absent)
            fs::permissions(path_, old.permissions(), absent);
        return write_all(descriptor_, bytes) && fsync(descriptor_) == 0 &&
               rename(path_.c_str(), target_.c_str()) == 0;
    }

private:
    fs::path target_;
    fs::path path_;
    int descriptor_ = -1;
};

/// A device or a pipe, which cannot be replaced.
bool is_special(const fs::path& path) {
    std::error_code absent;
    return fs::is_other(fs::status(path, absent));
}

}  // namespace

void check_writable(const std::string& path) {
    const fs::path target = resolve(path);
    std::error_code absent;
    if (fs::is_directory(target, absent))
        throw InvalidInput(text("cannot write ", path, ": it is a directory"));
    if (access(target.c_str(), W_OK) != 0 && errno != ENOENT) throw InvalidInput(failure(path));
    if (is_special(target)) return;
    if (const Draft draft(target); !draft.is_open()) throw InvalidInput(failure(path));
}

bool is_same_file(const std::string& a, const std::string& b) {
    std::error_code absent;
    return fs::equivalent(a, b, absent) || resolve(a) == resolve(b);
}

void write_file(const std::string& path, std::string_view bytes) {
    const fs::path target = resolve(path);
    if (is_special(target)) {
        const int descriptor = open(target.c_str(), O_WRONLY | O_CLOEXEC);
        const std::string fault =
            descriptor >= 0 && write_all(descriptor, bytes) ? "" : failure(path);
        if (descriptor >= 0) close(descriptor);
        if (!fault.empty()) throw Error(fault);
        return;
    }
    if (Draft draft(target); !draft.is_open() || !draft.publish(bytes)) throw Error(failure(path));
}

void write_standard_output(std::string_view bytes) {
    if (!write_all(STDOUT_FILENO, bytes)) throw Error(failure("standard output"));
}

}  // namespace gputsp::io
