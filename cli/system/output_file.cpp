#include "cli/system/output_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <charconv>
#include <chrono>
#include <climits>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <stdexcept>
#include <utility>

#include "lp/support/input_error.hpp"

namespace eblow::cli {
namespace {

constexpr mode_t kNewFileMode = 0666;  // less the umask
constexpr int kMostLinks = 40;
constexpr std::string_view kTemporaryPrefix = ".eblow-";
constexpr std::string_view kTemporarySuffix = ".tmp";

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

struct OpenDescriptor {
  int number = -1;
  bool is_ours = true;  // and not another process's
};

// Of a path such as /dev/fd/3 or /proc/self/fd/3. A link to one is not followed.
std::optional<OpenDescriptor> descriptor_at(const std::string& path) {
  // Some containers lack these links.
  if (path == kStandardOutput || path == "/dev/stdout") return OpenDescriptor{STDOUT_FILENO};
  if (path == "/dev/stderr") return OpenDescriptor{STDERR_FILENO};
  const std::string name = name_of(path);
  OpenDescriptor descriptor;
  const auto [end, fault] =
      std::from_chars(name.data(), name.data() + name.size(), descriptor.number);
  if (fault != std::errc{} || *end != '\0') return std::nullopt;
  if (folder_of(path) == "/dev/fd/") return descriptor;
  std::error_code ignored;
  const std::string folder = std::filesystem::canonical(folder_of(path), ignored);
  if (!folder.starts_with("/proc/") || !folder.ends_with("/fd")) return std::nullopt;
  descriptor.is_ours =
      folder.starts_with(std::filesystem::canonical("/proc/self", ignored).string() + '/');
  return descriptor;
}

// Unlike realpath(), it also follows a link to a file that is not there yet, and stops at an open
// descriptor.
std::string follow_links(std::string path) {
  std::array<char, PATH_MAX> buffer{};
  for (int links = 0; links < kMostLinks && !descriptor_at(path); ++links) {
    const ssize_t size = ::readlink(path.c_str(), buffer.data(), buffer.size());
    if (size <= 0) break;
    path = (buffer[0] == '/' ? "" : folder_of(path)) + std::string(buffer.data(), size);
  }
  return path;
}

// A copy shares the original's position, and its habit of appending.
int copy_for_writing(int descriptor) {
  const int flags = ::fcntl(descriptor, F_GETFL);
  if (flags >= 0 && (flags & O_ACCMODE) != O_RDONLY) return ::fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
  errno = EBADF;
  return -1;
}

std::string descriptor_path(int descriptor) { return fmt::format("/proc/self/fd/{}", descriptor); }

[[noreturn]] void refuse_unwritable(const std::string& path, int error) {
  throw InputError({path == kStandardOutput ? "standard output" : path},
                   fmt::format("cannot write the file: {}", std::strerror(error)),
                   mend_for_write_error(error));
}

}  // namespace

OutputFile::OutputFile(std::string path) : path_(std::move(path)) {
  const std::string target = follow_links(path_);
  if (const std::optional<OpenDescriptor> open = descriptor_at(target)) {
    descriptor_ = open->is_ours ? copy_for_writing(open->number)
                                : ::open(path_.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
  } else if (!is_disk_file(path_)) {
    descriptor_ = ::open(path_.c_str(), O_WRONLY | O_CLOEXEC);
  } else if (::access(path_.c_str(), W_OK) == 0 || errno == ENOENT) {
    target_ = target;
    open_in(folder_of(target_));
  }
  if (descriptor_ < 0) fail();
}

OutputFile::OutputFile(std::string path, const std::string& waiting_folder)
    : path_(std::move(path)) {
  open_in(waiting_folder + '/');
  if (descriptor_ < 0) fail();
}

OutputFile::~OutputFile() { ::close(descriptor_); }

// Where the system allows it the file has no name yet, so that even SIGKILL leaves nothing behind.
void OutputFile::open_in(const std::string& folder) {
  temporary_.emplace(fmt::format("{}{}{}-{:x}{}", folder, kTemporaryPrefix, ::getpid(),
                                 std::chrono::steady_clock::now().time_since_epoch().count(),
                                 kTemporarySuffix));
  descriptor_ = ::open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, kNewFileMode);
  is_unnamed_ = descriptor_ >= 0 && ::access(descriptor_path(descriptor_).c_str(), F_OK) == 0;
  if (!is_unnamed_) {
    if (descriptor_ >= 0) ::close(descriptor_);
    descriptor_ = ::open(temporary_->path(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, kNewFileMode);
  }
  if (descriptor_ >= 0) ::flock(descriptor_, LOCK_EX | LOCK_NB);
}

void OutputFile::write(std::string_view bytes) {
  if (!write_fully(descriptor_, bytes)) fail();
}

void OutputFile::commit() {
  if (target_.empty() || !temporary_) return;
  flush();
  move_to(target_);
  if (!sync_folder(folder_of(target_))) fail();
}

void OutputFile::flush() {
  // Some file systems have no permissions, so this may fail.
  if (const std::optional<Status> old = status_of(path_)) {
    ::fchmod(descriptor_, old->st_mode & (S_IRWXU | S_IRWXG | S_IRWXO));
  }
  if (::fsync(descriptor_) != 0 && errno != EINVAL) fail();
}

void OutputFile::move_to(const std::string& place) {
  if (!temporary_) throw std::logic_error(path_ + " is in its place already");
  if (is_unnamed_ && ::linkat(AT_FDCWD, descriptor_path(descriptor_).c_str(), AT_FDCWD,
                              temporary_->path(), AT_SYMLINK_FOLLOW) != 0) {
    fail();
  }
  if (std::rename(temporary_->path(), place.c_str()) != 0) fail();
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
  const std::optional<OpenDescriptor> open = descriptor_at(follow_links(path));
  return open && open->is_ours && open->number == STDOUT_FILENO;
}

bool is_disk_file(const std::string& path) {
  if (descriptor_at(follow_links(path))) return false;
  const std::optional<Status> status = status_of(path);
  return !status || S_ISREG(status->st_mode);
}

bool sync_folder(const std::string& folder) {
  const int descriptor = ::open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  // A folder that we may only write to, and those of some file systems, cannot be synced.
  if (descriptor < 0) return errno == EACCES;
  const int error = ::fsync(descriptor) == 0 ? 0 : errno;
  ::close(descriptor);
  errno = error;
  return error == 0 || error == EINVAL || error == ENOTSUP;
}

// A writer locks its file before the first byte, and holds the lock for as long as it lives.
void remove_abandoned_files(const std::string& folder) {
  std::error_code error;
  for (std::filesystem::directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error)) {
    const std::string name = entry->path().filename();
    if (!name.starts_with(kTemporaryPrefix) || !name.ends_with(kTemporarySuffix)) continue;
    const int file = ::open(entry->path().c_str(), O_WRONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
    if (file < 0) continue;
    if (::lseek(file, 0, SEEK_END) > 0 && ::flock(file, LOCK_EX | LOCK_NB) == 0) {
      ::unlink(entry->path().c_str());
    }
    ::close(file);
  }
}

const char* mend_for_write_error(int error) {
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
    case EBADF:
      return "open that descriptor for writing, as 3>FILE does in a shell";
    case EPIPE:
      return "let the program that reads it read to the end";
    default:
      return "write to another place";
  }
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
