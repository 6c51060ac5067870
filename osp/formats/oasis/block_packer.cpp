#include "osp/formats/oasis/block_packer.hpp"

#include <zlib.h>

#include <new>

namespace eblow::osp::layout::oasis {

BlockPacker::BlockPacker() : zlib_(std::make_unique<z_stream>()) {
  // zlib's default.
  constexpr int kMemoryLevel = 8;
  if (deflateInit2(zlib_.get(), Z_DEFAULT_COMPRESSION, Z_DEFLATED, -MAX_WBITS, kMemoryLevel,
                   Z_DEFAULT_STRATEGY) != Z_OK) {
    throw std::bad_alloc();
  }
}

BlockPacker::~BlockPacker() { deflateEnd(zlib_.get()); }

void BlockPacker::pack(std::string_view records, RecordBuffer& out) {
  constexpr std::size_t kHeadBytes = 6;  // about
  constexpr unsigned kDeflate = 0;
  if (records.size() <= 2 * kHeadBytes) return out.put_bytes(records);
  packed_.resize(records.size() - kHeadBytes);
  deflateReset(zlib_.get());
  zlib_->next_in = reinterpret_cast<Bytef*>(const_cast<char*>(records.data()));
  zlib_->avail_in = records.size();
  zlib_->next_out = reinterpret_cast<Bytef*>(packed_.data());
  zlib_->avail_out = packed_.size();
  if (deflate(zlib_.get(), Z_FINISH) != Z_STREAM_END) return out.put_bytes(records);
  out.put_record(Record::compressed_block);
  out.put_byte(kDeflate);
  out.put_number(records.size());
  out.put_string({packed_.data(), zlib_->total_out});
}

}  // namespace eblow::osp::layout::oasis
