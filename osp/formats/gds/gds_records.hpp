#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "lp/support/file.hpp"
#include "lp/support/input_error.hpp"

// A GDSII stream is a list of records: two bytes of length, one of kind, one of data type, and
// big-endian data.
namespace eblow::osp::layout {

// The kinds that we read or write.
enum class RecordKind : std::uint8_t {
  header = 0x00,
  bgnlib = 0x01,
  libname = 0x02,
  units = 0x03,
  endlib = 0x04,
  bgnstr = 0x05,
  strname = 0x06,
  endstr = 0x07,
  boundary = 0x08,
  path = 0x09,
  sref = 0x0a,
  aref = 0x0b,
  text = 0x0c,
  layer = 0x0d,
  datatype = 0x0e,
  width = 0x0f,
  xy = 0x10,
  endel = 0x11,
  sname = 0x12,
  colrow = 0x13,
  textnode = 0x14,
  node = 0x15,
  texttype = 0x16,
  string = 0x19,
  strans = 0x1a,
  mag = 0x1b,
  angle = 0x1c,
  pathtype = 0x21,
  nodetype = 0x2a,
  box = 0x2d,
  boxtype = 0x2e,
  bgnextn = 0x30,
  endextn = 0x31,
  last_standard = 0x3b,  // LIBSECUR
};

inline constexpr std::size_t kRecordHeadBytes = 4;

// The stream's reals: a sign bit, a power of 16 in excess 64, and a fraction of 56 bits.
double decode_real(std::uint64_t bits);
std::uint64_t encode_real(double value);

// Walks over the records of a stream. Every fault is an InputError that names the byte.
class RecordReader {
 public:
  // Refuses a stream that is not GDSII.
  RecordReader(ByteStream stream, std::string file);

  // Moves to the next record.
  RecordKind next();
  // Reads past whatever follows, so that a damaged gzip file is noticed, and refuses a second
  // library. Returns whether it is all zeros, as padding is.
  bool skip_rest();
  // Of the current record.
  std::size_t offset() const { return record_offset_; }

  // The current record's data.
  std::size_t size() const { return data_.size(); }
  std::uint16_t uint16(std::size_t position = 0) const;
  std::int32_t int32(std::size_t position = 0) const;
  double real(std::size_t position = 0) const;
  std::string_view text() const;

  InputError error(const std::string& fault, const std::string& mend) const;
  [[noreturn]] void refuse(const std::string& fault,
                           const std::string& mend = "export the layout again") const;

 private:
  // Fewer bytes only at the end of the stream. They stay valid until the next call.
  std::string_view take(std::size_t count);
  std::uint64_t unsigned_at(std::size_t position, std::size_t bytes) const;

  ByteStream stream_;
  std::string file_;
  std::string_view unread_;  // of the stream's last piece
  std::string joined_;       // bytes that came in several pieces
  std::string_view data_;
  std::size_t record_offset_ = 0;
  std::size_t offset_ = 0;
};

}  // namespace eblow::osp::layout
