#include "cli/system/output_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <chrono>
#include <climits>
#include <cstdio>
#include <cstring>
#include <utility>

#include "lp/support/input_error.hpp"

namespace eblow::cli {
namespace {

constexpr mode_t kNewFileMode = 0666;  // less the umask
constexpr int kMostLinks = 40;

using Status = struct stat;

std::optional<Status> status_of(const std::string& path) {
  Status status{};
  const int result =
      path == kStandardOutput ? ::fstat(STDOUT_FILENO, &status) : ::stat(path.c_str(), &status);
  return result == 0 ? std::optional(status) : std::nullopt;
}

bool are_one_file(const std::string& a, const std::string& b) {
  const std::optional<Status> first = status_of(a);
  const std::optional<Status> second = status_of(b);
  return first && second && first->st_dev == second->st_dev && first->st_ino == second->st_ino;
}

// With its last slash.
std::string folder_of(const std::string& path) {
  const std::size_t slash = path.rfind('/');
  return slash == std::string::npos ? "./" : path.substr(0, slash + 1);
}

std::string name_of(const std::string& path) { return path.substr(path.rfind('/') + 1); }

// Unlike realpath(), it also follows a link to a file that is not there yet.
std::string follow_links(std::string path) {
  std::array<char, PATH_MAX> buffer{};
  for (int links = 0; links < kMostLinks; ++links) {
    const ssize_t size = ::readlink(path.c_str(), buffer.data(), buffer.size());
    if (size <= 0) break;
    path = (buffer[0] == '/' ? "" : folder_of(path)) + std::string(buffer.data(), size);
  }
  return path;
}

std::string descriptor_path(int descriptor) { return fmt::format("/proc/self/fd/{}", descriptor); }

const char* mend_for(int error) {
  switch (error) {
    case ENOENT:
    case ENOTDIR:
      return "create its folder, or check the spelling";
    case EISDIR:
      return "name a file, not a folder";
    case EACCES:
    case EPERM:
    case EROFS:
      return "choose a file and a folder that you may write to";
    case ENOSPC:
    case EDQUOT:
    case EFBIG:
      return "make room, or write to another disk";
    case EPIPE:
      return "let the program that reads it read to the end";
    default:
      return "write to another place";
  }
}

[[noreturn]] void refuse_unwritable(const std::string& path, int error) {
  throw InputError({path == kStandardOutput ? "standard output" : path},
                   fmt::format("cannot write the file: {}", std::strerror(error)), mend_for(error));
}

}  // namespace

OutputFile::OutputFile(std::string path) : path_(std::move(path)) {
  if (is_standard_output(path_)) {
    descriptor_ = ::dup(STDOUT_FILENO);
  } else if (!is_disk_file(path_)) {
    descriptor_ = ::open(path_.c_str(), O_WRONLY | O_CLOEXEC);
  } else if (::access(path_.c_str(), W_OK) == 0 || errno == ENOENT) {
    open_beside_target();
  }
  if (descriptor_ < 0) fail();
}

OutputFile::~OutputFile() { ::close(descriptor_); }

// Where the system allows it the file has no name yet, so that even SIGKILL leaves nothing behind.
void OutputFile::open_beside_target() {
  target_ = follow_links(path_);
  const std::string folder = folder_of(target_);
  temporary_.emplace(fmt::format("{}.eblow-{}-{:x}.tmp", folder, ::getpid(),
                                 std::chrono::steady_clock::now().time_since_epoch().count()));
#ifdef O_TMPFILE
  descriptor_ = ::open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, kNewFileMode);
  is_unnamed_ = descriptor_ >= 0 && ::access(descriptor_path(descriptor_).c_str(), F_OK) == 0;
  if (is_unnamed_) return;
  if (descriptor_ >= 0) ::close(descriptor_);
#endif
  descriptor_ = ::open(temporary_->path(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, kNewFileMode);
}

void OutputFile::write(std::string_view bytes) {
  if (!write_fully(descriptor_, bytes)) fail();
}

void OutputFile::commit() {
  if (!temporary_) return;
  // Some file systems have no permissions, so this may fail.
  if (const std::optional<Status> old = status_of(target_)) {
    ::fchmod(descriptor_, old->st_mode & (S_IRWXU | S_IRWXG | S_IRWXO));
  }
  if (::fsync(descriptor_) != 0 && errno != EINVAL) fail();
  if (is_unnamed_ && ::linkat(AT_FDCWD, descriptor_path(descriptor_).c_str(), AT_FDCWD,
                              temporary_->path(), AT_SYMLINK_FOLLOW) != 0) {
    fail();
  }
  if (std::rename(temporary_->path(), target_.c_str()) != 0) fail();
  temporary_.reset();
}

void OutputFile::fail() const { refuse_unwritable(path_, errno); }

void write_output(const std::string& path, std::string_view bytes) {
  OutputFile file(path);
  file.write(bytes);
  file.commit();
}

void check_writable(const std::string& path) {
  // Opening and closing a named pipe would tell its reader that the data has ended.
  const std::optional<Status> status = status_of(path);
  if (status && S_ISFIFO(status->st_mode)) return;
  OutputFile trial(path);
  if (is_disk_file(path)) trial.write("\n");  // finds a disk that is already full
}

bool would_overwrite(const std::string& output, const std::string& other) {
  if (output == kStandardOutput && other == kStandardOutput) return true;
  if (const std::optional<Status> status = status_of(output)) {
    return S_ISREG(status->st_mode) && are_one_file(output, other);
  }
  const std::string first = follow_links(output);
  const std::string second = follow_links(other);
  return name_of(first) == name_of(second) && are_one_file(folder_of(first), folder_of(second));
}

void check_distinct(const std::string& output, const std::vector<std::string>& others) {
  for (const std::string& other : others) {
    if (other.empty() || !would_overwrite(output, other)) continue;
    throw InputError(
        {output}, fmt::format("this output would overwrite {}, which the command also uses", other),
        "give the output another name");
  }
}

bool is_standard_output(const std::string& path) {
  return path == kStandardOutput || path == "/dev/stdout" || path == "/dev/fd/1";
}

bool is_disk_file(const std::string& path) {
  if (is_standard_output(path)) return false;
  const std::optional<Status> status = status_of(path);
  return !status || S_ISREG(status->st_mode);
}

bool write_fully(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(descriptor, bytes.data(), bytes.size());
    if (count >= 0) {
      bytes.remove_prefix(count);
    } else if (errno == EAGAIN) {
      pollfd request{.fd = descriptor, .events = POLLOUT, .revents = 0};
      ::poll(&request, 1, -1);
    } else if (errno != EINTR) {
      return false;
    }
  }
  return true;
}

}  // namespace eblow::cli
