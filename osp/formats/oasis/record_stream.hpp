#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "lp/support/file.hpp"
#include "lp/support/input_error.hpp"
#include "osp/formats/common/read_options.hpp"
#include "osp/formats/oasis/records.hpp"

namespace eblow::osp::layout::oasis {

// The bytes of an OASIS file, with its compressed blocks opened as they come. Every fault is an
// InputError that names the record and its byte.
class RecordStream {
 public:
  // Reads past the magic bytes. `options` must outlive it.
  RecordStream(ByteStream stream, std::string file, const LayoutReadOptions& options);
  RecordStream(const RecordStream&) = delete;
  RecordStream& operator=(const RecordStream&) = delete;
  ~RecordStream();

  Record next_record();

  unsigned byte() {
    if (next_ == end_) refill();
    return static_cast<unsigned char>(*next_++);
  }

  std::uint64_t whole_number() {
    const unsigned first = byte();
    return first < 0x80 ? first : long_number(first);
  }

  // Of any size.
  void skip_number();
  // Valid until the next call.
  std::string_view name();
  void skip_string();

  // Reads the rest of a CBLOCK record. The next records come from within it.
  void open_block();
  // Reads the rest of the END record from its padding on, checks the file's signature, and that
  // nothing follows.
  void close();

  std::int64_t bytes_read() const { return piece_offset_ + std::ssize(piece_); }

  // Of the current record, as in "in the PATH record at byte 40".
  std::string place() const;
  const std::string& file() const { return file_; }
  InputError error(const std::string& fault, const std::string& mend) const;
  [[noreturn]] void refuse(const std::string& fault,
                           const std::string& mend = "copy or export the layout again") const;

 private:
  struct Block;

  std::uint64_t long_number(unsigned first);
  void refill();
  bool fetch_piece();
  std::string_view next_piece();
  void inflate_more();

  ByteStream stream_;
  std::string file_;
  const LayoutReadOptions& options_;
  std::string_view piece_;  // the stream's last
  std::int64_t piece_offset_ = 0;
  // The unread bytes of the piece or of the block, and where their end lies in the file or block.
  const char* next_ = nullptr;
  const char* end_ = nullptr;
  std::int64_t end_offset_ = 0;

  std::unique_ptr<Block> block_;
  bool is_in_block_ = false;
  std::int64_t inflated_bytes_ = 0;  // of all blocks

  // Of the pieces before the last.
  std::uint32_t crc_ = 0;
  std::uint32_t byte_sum_ = 0;

  Record record_ = Record::start;
  std::int64_t record_offset_ = 0;
  std::int64_t record_block_offset_ = -1;  // of the block that holds the record, if one does
  std::string name_;
};

}  // namespace eblow::osp::layout::oasis
