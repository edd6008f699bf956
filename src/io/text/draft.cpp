#include "io/text/draft.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cassert>
#include <cerrno>
#include <cstring>

#include "base/text.hpp"

namespace gputsp::io {

namespace fs = std::filesystem;
using detail::text;

fs::path resolve(const std::string& path) {
    constexpr int kMostLinks = 40;
    std::error_code error;
    fs::path target = fs::absolute(path, error);
    for (int link = 0;
         link < kMostLinks && fs::is_symlink(target, error) && !fs::exists(target, error); ++link)
        target = target.parent_path() / fs::read_symlink(target, error);
    const fs::path resolved = fs::weakly_canonical(target, error);
    return error ? target : resolved;
}

std::string write_failure(const std::string& path) {
    return text("cannot write ", path, ": ", std::strerror(errno));
}

bool write_all(int descriptor, std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t written = write(descriptor, bytes.data(), bytes.size());
        if (written < 0 && errno != EINTR) return false;
        if (written > 0) bytes.remove_prefix(written);
    }
    return true;
}

Draft::Draft(fs::path target) : target_(std::move(target)) {
    for (int attempt = 0; descriptor_ < 0 && (attempt == 0 || errno == EEXIST); ++attempt) {
        path_ = target_.parent_path() / text(".gputsp-", getpid(), '-', attempt);
        descriptor_ = open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    }
}

Draft::~Draft() {
    if (!is_open()) return;
    close(descriptor_);
    unlink(path_.c_str());
}

bool Draft::succeed_target() {
    assert(is_open());
    struct stat old{};
    struct stat own{};
    if (stat(target_.c_str(), &old) != 0 || fstat(descriptor_, &own) != 0) return true;
    // Some file systems have one owner and one mode for all files, and refuse any change.
    const bool has_owner = own.st_uid == old.st_uid && own.st_gid == old.st_gid;
    return (has_owner || fchown(descriptor_, old.st_uid, old.st_gid) == 0) &&
           (own.st_mode == old.st_mode || fchmod(descriptor_, old.st_mode & ALLPERMS) == 0);
}

bool Draft::publish(std::string_view bytes) {
    return write_all(descriptor_, bytes) && fsync(descriptor_) == 0 &&
           rename(path_.c_str(), target_.c_str()) == 0;
}

}  // namespace gputsp::io
