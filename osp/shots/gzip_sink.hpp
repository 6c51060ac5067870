#pragma once

#include <zlib.h>

#include <string>
#include <string_view>

#include "osp/model/shot_options.hpp"

namespace eblow::osp::shots {

// Compresses a stream of bytes as one gzip member, which holds no name and no time.
class GzipSink {
 public:
  explicit GzipSink(ShotOutputs::Sink sink);
  GzipSink(const GzipSink&) = delete;
  GzipSink& operator=(const GzipSink&) = delete;
  ~GzipSink();

  void write(std::string_view bytes);
  // Without this call, the file is not whole.
  void finish();

 private:
  void compress(int flush);

  ShotOutputs::Sink sink_;
  z_stream stream_{};
  std::string buffer_;
};

}  // namespace eblow::osp::shots
