#include "lp/support/file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <memory>
#include <optional>
#include <utility>

#include "lp/support/decompressor.hpp"
#include "lp/support/input_error.hpp"
#include "lp/support/interrupt.hpp"
#include "lp/support/limits.hpp"

namespace eblow {
namespace {

constexpr std::size_t kChunkBytes = std::size_t{64} * 1024;
constexpr std::size_t kUninterruptedBytes = 4 * limits::kMiB;
constexpr int kPollMilliseconds = 100;

[[noreturn]] void refuse_unreadable(const std::string& path, int error) {
  const char* mend = "check the file and the disk that holds it";
  if (error == ENOENT || error == ENOTDIR) mend = "check the spelling of the name and its folder";
  if (error == EISDIR) mend = "name a file, not a folder";
  if (error == EACCES) mend = "get permission to read it";
  throw InputError({path}, fmt::format("cannot read the file: {}", std::strerror(error)), mend);
}

void check_size(std::size_t bytes, const std::string& path) {
  if (bytes <= limits::kFileBytes) return;
  throw InputError({path},
                   fmt::format("the file holds more than the limit of {} MiB",
                               limits::kFileBytes / limits::kMiB),
                   "check that it is the right file, or split it");
}

// The bytes of a file as they are stored.
class RawFile {
 public:
  // Without O_NONBLOCK, opening a named pipe would wait for its writer beyond any interrupt.
  RawFile(const std::string& path, const std::atomic<bool>* interrupt)
      : path_(path),
        interrupt_(interrupt),
        descriptor_(::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK)) {
    if (descriptor_ < 0) refuse_unreadable(path_, errno);
  }
  RawFile(const RawFile&) = delete;
  RawFile& operator=(const RawFile&) = delete;
  ~RawFile() { ::close(descriptor_); }

  const std::string& path() const { return path_; }

  // 0 for a pipe.
  std::size_t size() const {
    struct stat status {};
    return ::fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode) ? status.st_size : 0;
  }

  // At least `count` unread bytes, unless the file ends first.
  std::string_view peek(std::size_t count) {
    if (end_ - begin_ < count) {
      std::memmove(buffer_.data(), buffer_.data() + begin_, end_ - begin_);
      end_ -= std::exchange(begin_, 0);
      while (end_ < count && !has_ended_) read_more();
    }
    return {buffer_.data() + begin_, end_ - begin_};
  }
  void skip(std::size_t count) { begin_ += count; }

 private:
  void read_more() {
    pollfd request{.fd = descriptor_, .events = POLLIN, .revents = 0};
    if (::poll(&request, 1, kPollMilliseconds) <= 0) return throw_if_interrupted(interrupt_);
    const ssize_t count = ::read(descriptor_, buffer_.data() + end_, buffer_.size() - end_);
    if (count < 0 && errno != EINTR && errno != EAGAIN) refuse_unreadable(path_, errno);
    if (count > 0) end_ += count;
    has_ended_ = count == 0;
  }

  std::string path_;
  const std::atomic<bool>* interrupt_;
  int descriptor_;
  std::array<char, kChunkBytes> buffer_;
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
  bool has_ended_ = false;
};

// Reads member after member. Zeros may pad them; all else would be lost, and is refused.
class CompressedStream {
 public:
  CompressedStream(RawFile& file, std::unique_ptr<Decompressor> first)
      : file_(file), member_(std::move(first)) {}

  std::string_view next() {
    std::size_t count = 0;
    while (count == 0 && !has_ended_) count = unpack_more();
    unpacked_ += count;
    check_growth();
    return {buffer_.data(), count};
  }

 private:
  std::size_t unpack_more() {
    const Decompressor::Step step = member_->unpack(file_.peek(1), buffer_);
    file_.skip(step.read);
    packed_ += step.read;
    const bool is_stuck = step.read + step.written == 0 && !step.ends_member;
    if (step.is_damaged || is_stuck) refuse(step.is_damaged ? "damaged" : "truncated");
    if (step.ends_member) begin_next_member();
    return step.written;
  }

  void begin_next_member() {
    const std::size_t end_of_member = packed_ + padding_;
    skip_padding();
    const std::string_view rest = file_.peek(Decompressor::kMagicBytes);
    has_ended_ = rest.empty();
    if (has_ended_) return;
    if (auto following = Decompressor::for_member(rest)) {
      member_ = std::move(following);
      return;
    }
    if (Decompressor::is_cut_magic(rest)) refuse("truncated at the start of a further stream");
    throw InputError({file_.path()},
                     fmt::format("other data follows the end of the {} stream, at byte {}",
                                 member_->format(), end_of_member),
                     "if something was appended, compress it too; or compress the whole again");
  }

  void skip_padding() {
    for (std::string_view rest = file_.peek(1); rest.starts_with('\0'); rest = file_.peek(1)) {
      const std::size_t zeros = std::min(rest.find_first_not_of('\0'), rest.size());
      file_.skip(zeros);
      padding_ += zeros;
    }
  }

  [[noreturn]] void refuse(std::string_view state) const {
    throw InputError({file_.path()}, fmt::format("the {} file is {}", member_->format(), state),
                     "copy or compress it again");
  }

  void check_growth() const {
    if (unpacked_ <= std::max(limits::kGzipFreeBytes, packed_ * limits::kGzipRatio)) return;
    throw InputError({file_.path()},
                     fmt::format("decompressed, the file grows more than the limit of {} times",
                                 limits::kGzipRatio),
                     fmt::format("check that it is the right file; if so, decompress it with {} "
                                 "first",
                                 member_->unpacking_program()));
  }

  RawFile& file_;
  std::unique_ptr<Decompressor> member_;
  std::array<char, kChunkBytes> buffer_;
  std::size_t packed_ = 0;
  std::size_t padding_ = 0;
  std::size_t unpacked_ = 0;
  bool has_ended_ = false;
};

class FileReader {
 public:
  FileReader(const std::string& path, const std::atomic<bool>* interrupt) : file_(path, interrupt) {
    if (auto member = Decompressor::for_member(file_.peek(Decompressor::kMagicBytes))) {
      compressed_.emplace(file_, std::move(member));
    }
  }

  std::size_t stored_size() const { return file_.size(); }

  std::string_view next() {
    if (compressed_) return compressed_->next();
    const std::string_view chunk = file_.peek(1);
    file_.skip(chunk.size());
    return chunk;
  }

 private:
  RawFile file_;
  std::optional<CompressedStream> compressed_;
};

}  // namespace

ByteStream stream_file(const std::string& path) {
  return [reader = std::make_shared<FileReader>(path, nullptr)] { return reader->next(); };
}

std::string read_file(const std::string& path, const std::atomic<bool>* interrupt) {
  FileReader reader(path, interrupt);
  check_size(reader.stored_size(), path);
  std::string bytes;
  bytes.reserve(reader.stored_size());
  for (std::string_view chunk = reader.next(); !chunk.empty(); chunk = reader.next()) {
    check_size(bytes.size() + chunk.size(), path);
    bytes += chunk;
    if (bytes.size() > kUninterruptedBytes) throw_if_interrupted(interrupt);
  }
  return bytes;
}

}  // namespace eblow
