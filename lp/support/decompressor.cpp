#include "lp/support/decompressor.hpp"

#include <bzlib.h>
#include <zlib.h>

#include <new>

namespace eblow {
namespace {

class Gunzip final : public Decompressor {
 public:
  Gunzip() {
    constexpr int kExpectGzipHeader = 16;
    if (inflateInit2(&stream_, MAX_WBITS + kExpectGzipHeader) != Z_OK) throw std::bad_alloc();
  }
  ~Gunzip() override { inflateEnd(&stream_); }

  Step unpack(std::string_view input, std::span<char> output) override {
    stream_.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(input.data()));
    stream_.avail_in = input.size();
    stream_.next_out = reinterpret_cast<Bytef*>(output.data());
    stream_.avail_out = output.size();
    const int status = inflate(&stream_, Z_NO_FLUSH);
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    return {input.size() - stream_.avail_in, output.size() - stream_.avail_out,
            status == Z_STREAM_END,
            status != Z_OK && status != Z_STREAM_END && status != Z_BUF_ERROR};
  }

  std::string_view format() const override { return "gzip"; }
  std::string_view unpacking_program() const override { return "gunzip"; }

 private:
  z_stream stream_{};
};

class Bunzip2 final : public Decompressor {
 public:
  Bunzip2() {
    if (BZ2_bzDecompressInit(&stream_, 0, 0) != BZ_OK) throw std::bad_alloc();
  }
  ~Bunzip2() override { BZ2_bzDecompressEnd(&stream_); }

  Step unpack(std::string_view input, std::span<char> output) override {
    stream_.next_in = const_cast<char*>(input.data());
    stream_.avail_in = input.size();
    stream_.next_out = output.data();
    stream_.avail_out = output.size();
    const int status = BZ2_bzDecompress(&stream_);
    if (status == BZ_MEM_ERROR) throw std::bad_alloc();
    return {input.size() - stream_.avail_in, output.size() - stream_.avail_out,
            status == BZ_STREAM_END, status != BZ_OK && status != BZ_STREAM_END};
  }

  std::string_view format() const override { return "bzip2"; }
  std::string_view unpacking_program() const override { return "bunzip2"; }

 private:
  bz_stream stream_{};
};

}  // namespace

std::unique_ptr<Decompressor> Decompressor::for_member(std::string_view start) {
  if (start.starts_with("\x1f\x8b")) return std::make_unique<Gunzip>();
  const char block_size = start.size() >= kMagicBytes && start.starts_with("BZh") ? start[3] : '0';
  if (block_size >= '1' && block_size <= '9') return std::make_unique<Bunzip2>();
  return nullptr;
}

bool Decompressor::is_cut_magic(std::string_view rest) {
  return rest == "\x1f" || std::string_view("BZh").starts_with(rest);
}

}  // namespace eblow
