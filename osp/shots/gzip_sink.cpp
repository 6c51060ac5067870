#include "osp/shots/gzip_sink.hpp"

#include <new>

namespace eblow::osp::shots {
namespace {

constexpr std::size_t kGzipPieceBytes = std::size_t{1} << 18;
constexpr int kGzipWindowBits = MAX_WBITS + 16;  // the 16 asks for gzip's header

}  // namespace

// At the fastest level, since all threads wait for this one.
GzipSink::GzipSink(ShotOutputs::Sink sink) : sink_(std::move(sink)), buffer_(kGzipPieceBytes, 0) {
  if (deflateInit2(&stream_, Z_BEST_SPEED, Z_DEFLATED, kGzipWindowBits, MAX_MEM_LEVEL,
                   Z_DEFAULT_STRATEGY) != Z_OK) {
    throw std::bad_alloc();
  }
}

GzipSink::~GzipSink() { deflateEnd(&stream_); }

void GzipSink::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const std::string_view piece = bytes.substr(0, kGzipPieceBytes);
    stream_.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(piece.data()));
    stream_.avail_in = static_cast<uInt>(piece.size());
    compress(Z_NO_FLUSH);
    bytes.remove_prefix(piece.size());
  }
}

void GzipSink::finish() { compress(Z_FINISH); }

void GzipSink::compress(int flush) {
  do {
    stream_.next_out = reinterpret_cast<Bytef*>(buffer_.data());
    stream_.avail_out = static_cast<uInt>(buffer_.size());
    deflate(&stream_, flush);
    const std::size_t made = buffer_.size() - stream_.avail_out;
    if (made > 0) sink_({buffer_.data(), made});
  } while (stream_.avail_out == 0);
}

}  // namespace eblow::osp::shots
