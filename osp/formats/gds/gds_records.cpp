#include "osp/formats/gds/gds_records.hpp"

#include <fmt/core.h>

#include <cmath>

namespace eblow::osp::layout {
namespace {

constexpr int kFractionBits = 56;
constexpr int kExponentExcess = 64;
constexpr std::uint64_t kSignBit = std::uint64_t{1} << 63;

constexpr std::string_view kHeaderHead{"\0\6\0\2", kRecordHeadBytes};

std::uint64_t big_endian(std::string_view bytes) {
  std::uint64_t value = 0;
  for (const char byte : bytes) value = value << 8 | static_cast<unsigned char>(byte);
  return value;
}

[[noreturn]] void refuse_other_format(std::string_view start, const std::string& file) {
  if (start.empty()) throw InputError({file}, "the file is empty", "export the layout again");
  if (kHeaderHead.starts_with(start)) {
    throw InputError({file}, "the GDSII file is truncated", "copy or export it again");
  }
  throw InputError({file}, "this is not a GDSII file, nor OASIS: it does not begin as either does",
                   "give a layout, plain or compressed with gzip");
}

}  // namespace

double decode_real(std::uint64_t bits) {
  const auto fraction = static_cast<double>(bits & ((std::uint64_t{1} << kFractionBits) - 1));
  const int exponent = static_cast<int>((bits & ~kSignBit) >> kFractionBits) - kExponentExcess;
  return std::ldexp((bits & kSignBit) != 0 ? -fraction : fraction, 4 * exponent - kFractionBits);
}

std::uint64_t encode_real(double value) {
  if (value == 0) return 0;
  const int exponent = static_cast<int>(std::floor(std::ilogb(value) / 4.0)) + 1;
  const double fraction = std::ldexp(std::abs(value), kFractionBits - 4 * exponent);
  return (value < 0 ? kSignBit : 0) |
         static_cast<std::uint64_t>(exponent + kExponentExcess) << kFractionBits |
         static_cast<std::uint64_t>(fraction);
}

RecordReader::RecordReader(ByteStream stream, std::string file)
    : stream_(std::move(stream)), file_(std::move(file)) {
  const std::string_view start = take(kRecordHeadBytes);
  if (start != kHeaderHead) refuse_other_format(start, file_);
  take(2);  // the version changes nothing that we read
}

RecordKind RecordReader::next() {
  const auto take_whole = [&](std::size_t count) {
    const std::string_view bytes = take(count);
    if (bytes.size() == count) return bytes;
    throw InputError(
        {file_},
        fmt::format("the GDSII file is truncated: it ends after {} bytes, before ENDLIB", offset_),
        "copy or export it again");
  };
  record_offset_ = offset_;
  const std::string_view head = take_whole(kRecordHeadBytes);
  const std::size_t length = big_endian(head.substr(0, 2));
  const auto kind = static_cast<RecordKind>(head[2]);
  if (length < kRecordHeadBytes) {
    refuse(fmt::format("the file is damaged or truncated: a record has length {}", length));
  }
  data_ = take_whole(length - kRecordHeadBytes);
  return kind;
}

bool RecordReader::skip_rest() {
  std::string start;  // from the first byte that is not 0
  const std::string_view second_head = kHeaderHead.substr(1);
  for (std::string_view rest = unread_.empty() ? stream_() : unread_; !rest.empty();
       rest = stream_()) {
    if (start.empty()) rest.remove_prefix(std::min(rest.find_first_not_of('\0'), rest.size()));
    start += rest.substr(0, second_head.size() - start.size());
    if (start == second_head) {
      refuse("a second library follows the end of the first",
             "keep the two in files of their own, or merge them in a layout editor");
    }
  }
  return start.empty();
}

std::uint16_t RecordReader::uint16(std::size_t position) const {
  return static_cast<std::uint16_t>(unsigned_at(position, 2));
}

std::int32_t RecordReader::int32(std::size_t position) const {
  return static_cast<std::int32_t>(unsigned_at(position, 4));
}

double RecordReader::real(std::size_t position) const {
  return decode_real(unsigned_at(position, 8));
}

std::string_view RecordReader::text() const { return data_.substr(0, data_.find('\0')); }

InputError RecordReader::error(const std::string& fault, const std::string& mend) const {
  return {{file_}, fmt::format("{} (at byte {})", fault, record_offset_), mend};
}

void RecordReader::refuse(const std::string& fault, const std::string& mend) const {
  throw error(fault, mend);
}

std::string_view RecordReader::take(std::size_t count) {
  const auto take_unread = [&](std::size_t wanted) {
    const std::string_view bytes = unread_.substr(0, wanted);
    unread_.remove_prefix(bytes.size());
    offset_ += bytes.size();
    return bytes;
  };
  if (count <= unread_.size()) return take_unread(count);
  joined_ = take_unread(count);
  while (joined_.size() < count) {
    unread_ = stream_();
    if (unread_.empty()) break;
    joined_ += take_unread(count - joined_.size());
  }
  return joined_;
}

std::uint64_t RecordReader::unsigned_at(std::size_t position, std::size_t bytes) const {
  if ((position + 1) * bytes > data_.size()) refuse("a record is too short for its kind");
  return big_endian({data_.data() + position * bytes, bytes});
}

}  // namespace eblow::osp::layout
