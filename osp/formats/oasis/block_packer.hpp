#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "osp/formats/oasis/record_buffer.hpp"

struct z_stream_s;

namespace eblow::osp::layout::oasis {

class BlockPacker {
 public:
  BlockPacker();
  BlockPacker(const BlockPacker&) = delete;
  BlockPacker& operator=(const BlockPacker&) = delete;
  ~BlockPacker();

  // Appends whole records, as a compressed block if that is shorter.
  void pack(std::string_view records, RecordBuffer& out);

 private:
  std::unique_ptr<z_stream_s> zlib_;
  std::string packed_;
};

}  // namespace eblow::osp::layout::oasis
