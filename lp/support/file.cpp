#include "lp/support/file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <memory>
#include <new>
#include <optional>

#include "lp/support/input_error.hpp"
#include "lp/support/interrupt.hpp"
#include "lp/support/limits.hpp"

namespace eblow {
namespace {

constexpr std::size_t kChunkBytes = std::size_t{64} * 1024;
constexpr std::size_t kUninterruptedBytes = 4 * limits::kMiB;
constexpr int kPollMilliseconds = 100;
constexpr std::string_view kGzipMagic = "\x1f\x8b";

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

class OpenFile {
 public:
  // Without O_NONBLOCK, opening a named pipe would wait for its writer beyond any interrupt.
  explicit OpenFile(const std::string& path)
      : path_(path), descriptor_(::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK)) {
    if (descriptor_ < 0) refuse_unreadable(path_, errno);
  }
  OpenFile(const OpenFile&) = delete;
  OpenFile& operator=(const OpenFile&) = delete;
  ~OpenFile() { ::close(descriptor_); }

  // 0 for a pipe.
  std::size_t size() const {
    struct stat status {};
    return ::fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode) ? status.st_size : 0;
  }

  // Returns false at the end of the file.
  bool append_chunk(std::string& bytes, const std::atomic<bool>* interrupt) {
    std::array<char, kChunkBytes> chunk;
    while (true) {
      pollfd request{.fd = descriptor_, .events = POLLIN, .revents = 0};
      if (::poll(&request, 1, kPollMilliseconds) > 0) {
        const ssize_t count = ::read(descriptor_, chunk.data(), chunk.size());
        if (count > 0) bytes.append(chunk.data(), count);
        if (count >= 0) return count > 0;
        if (errno != EINTR && errno != EAGAIN) refuse_unreadable(path_, errno);
      }
      throw_if_interrupted(interrupt);
    }
  }

 private:
  std::string path_;
  int descriptor_;
};

class GzipStream {
 public:
  GzipStream(std::string_view bytes, const std::string& file) : unread_(bytes), file_(file) {
    constexpr int kExpectGzipHeader = 16;
    if (inflateInit2(&stream_, MAX_WBITS + kExpectGzipHeader) != Z_OK) throw std::bad_alloc();
  }
  GzipStream(const GzipStream&) = delete;
  GzipStream& operator=(const GzipStream&) = delete;
  ~GzipStream() { inflateEnd(&stream_); }

  // Returns false at the end of the last member. Padding after it is ignored, as gzip does.
  bool append_chunk(std::string& bytes) {
    std::array<char, kChunkBytes> chunk;
    const auto offered = static_cast<uInt>(std::min(unread_.size(), limits::kMiB));
    stream_.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(unread_.data()));
    stream_.avail_in = offered;
    stream_.next_out = reinterpret_cast<Bytef*>(chunk.data());
    stream_.avail_out = chunk.size();
    const int status = inflate(&stream_, Z_NO_FLUSH);
    unread_.remove_prefix(offered - stream_.avail_in);
    bytes.append(chunk.data(), chunk.size() - stream_.avail_out);

    if (status == Z_OK) return true;
    if (status == Z_STREAM_END) {
      return unread_.starts_with(kGzipMagic) && inflateReset(&stream_) == Z_OK;
    }
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    throw InputError(
        {file_}, status == Z_BUF_ERROR ? "the gzip file is truncated" : "the gzip file is damaged",
        "copy or compress it again");
  }

 private:
  z_stream stream_{};
  std::string_view unread_;
  std::string file_;
};

void check_growth(std::size_t packed, std::size_t unpacked, const std::string& file) {
  if (unpacked <= std::max(limits::kGzipFreeBytes, packed * limits::kGzipRatio)) return;
  throw InputError({file},
                   fmt::format("the gzip file grows more than the limit of {} times when "
                               "decompressed",
                               limits::kGzipRatio),
                   "check that it is the right file; if so, decompress it with gunzip first");
}

class StreamedFile {
 public:
  explicit StreamedFile(const std::string& path) : path_(path), file_(path) {
    check_size(file_.size(), path_);
    while (has_more_ && head_.size() < kGzipMagic.size()) {
      has_more_ = file_.append_chunk(head_, nullptr);
    }
    if (!head_.starts_with(kGzipMagic)) return;
    while (file_.append_chunk(head_, nullptr)) check_size(head_.size(), path_);
    gzip_.emplace(head_, path_);
  }

  std::string_view next() {
    chunk_.clear();
    if (!gzip_) chunk_.swap(head_);
    while (has_more_ && chunk_.empty()) {
      has_more_ = gzip_ ? gzip_->append_chunk(chunk_) : file_.append_chunk(chunk_, nullptr);
    }
    given_ += chunk_.size();
    check_size(given_, path_);
    if (gzip_) check_growth(head_.size(), given_, path_);
    return chunk_;
  }

 private:
  std::string path_;
  OpenFile file_;
  std::string head_;  // what was read ahead: all of a gzip file
  std::optional<GzipStream> gzip_;
  std::string chunk_;
  std::size_t given_ = 0;
  bool has_more_ = true;
};

}  // namespace

ByteStream stream_file(const std::string& path) {
  return [file = std::make_shared<StreamedFile>(path)] { return file->next(); };
}

std::string read_file(const std::string& path, const std::atomic<bool>* interrupt) {
  OpenFile file(path);
  check_size(file.size(), path);
  std::string bytes;
  bytes.reserve(file.size());
  while (file.append_chunk(bytes, interrupt)) {
    check_size(bytes.size(), path);
    if (bytes.size() > kUninterruptedBytes) throw_if_interrupted(interrupt);
  }
  return decompress(std::move(bytes), path, interrupt);
}

std::string decompress(std::string bytes, const std::string& file,
                       const std::atomic<bool>* interrupt) {
  if (!bytes.starts_with(kGzipMagic)) return bytes;
  constexpr std::size_t kUsualRatio = 5;
  GzipStream stream(bytes, file);
  std::string unpacked;
  unpacked.reserve(std::min(bytes.size() * kUsualRatio, limits::kGzipFreeBytes));
  while (stream.append_chunk(unpacked)) {
    check_size(unpacked.size(), file);
    check_growth(bytes.size(), unpacked.size(), file);
    if (unpacked.size() > kUninterruptedBytes) throw_if_interrupted(interrupt);
  }
  return unpacked;
}

}  // namespace eblow
