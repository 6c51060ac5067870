#include "osp/formats/oasis/record_stream.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <new>
#include <utility>

#include "osp/formats/oasis/limits.hpp"

namespace eblow::osp::layout::oasis {
namespace {

std::uint32_t crc_after(std::uint32_t crc, std::string_view bytes) {
  if (bytes.empty()) return crc;
  return crc32_z(crc, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
}

std::uint32_t sum_after(std::uint32_t sum, std::string_view bytes) {
  for (const char byte : bytes) sum += static_cast<unsigned char>(byte);
  return sum;
}

}  // namespace

struct RecordStream::Block {
  Block() {
    if (inflateInit2(&zlib, -MAX_WBITS) != Z_OK) throw std::bad_alloc();
  }
  Block(const Block&) = delete;
  Block& operator=(const Block&) = delete;
  ~Block() { inflateEnd(&zlib); }

  z_stream zlib{};
  std::int64_t offset = 0;
  std::string_view unread;  // of the stream's last piece
  std::uint64_t packed_bytes_left = 0;
  std::uint64_t stated_bytes = 0;
  bool has_ended = false;
  std::array<char, std::size_t{1} << 16> buffer{};
};

RecordStream::RecordStream(ByteStream stream, std::string file, const LayoutReadOptions& options)
    : stream_(std::move(stream)), file_(std::move(file)), options_(options) {
  for (const char letter : kMagic) {
    if (byte() == static_cast<unsigned>(letter)) continue;
    throw InputError({file_},
                     "this is not a GDSII file, nor OASIS: it does not begin as either does",
                     "give a layout, plain or compressed with gzip, and copy it as binary");
  }
}

RecordStream::~RecordStream() = default;

Record RecordStream::next_record() {
  if (next_ == end_) refill();
  record_offset_ = end_offset_ - (end_ - next_);
  record_block_offset_ = is_in_block_ ? block_->offset : -1;
  constexpr std::uint64_t kUnknown = 0xff;
  const std::uint64_t kind = whole_number();
  record_ = static_cast<Record>(std::min(kind, kUnknown));
  if (record_ > Record::compressed_block)
    refuse(fmt::format("OASIS has no record of type {}", kind));
  return record_;
}

std::uint64_t RecordStream::long_number(unsigned first) {
  std::uint64_t number = first & 0x7f;
  for (int shift = 7;; shift = std::min(shift + 7, 64)) {
    const unsigned next = byte();
    const std::uint64_t bits = next & 0x7f;
    if (shift > 56 && bits >> (64 - shift) != 0) refuse("a number has more than 64 bits");
    if (shift < 64) number |= bits << shift;
    if (next < 0x80) return number;
  }
}

void RecordStream::skip_number() {
  while (byte() >= 0x80) {
  }
}

std::string_view RecordStream::name() {
  const std::uint64_t length = whole_number();
  if (length > limits::kOasisNameBytes) {
    refuse(fmt::format("a name or text is longer than the limit of {} bytes",
                       limits::kOasisNameBytes));
  }
  name_.resize(length);
  for (char& letter : name_) letter = static_cast<char>(byte());
  return name_;
}

void RecordStream::skip_string() {
  for (std::uint64_t left = whole_number(); left > 0;) {
    if (next_ == end_) refill();
    const std::uint64_t step = std::min<std::uint64_t>(left, end_ - next_);
    next_ += step;
    left -= step;
  }
}

void RecordStream::open_block() {
  if (record_block_offset_ >= 0) refuse("a compressed block lies within another");
  if (const std::uint64_t method = whole_number(); method != 0) {
    refuse(fmt::format("a block is compressed by the unknown method {}", method));
  }
  if (!block_) block_ = std::make_unique<Block>();
  inflateReset(&block_->zlib);
  block_->offset = record_offset_;
  block_->stated_bytes = whole_number();
  block_->packed_bytes_left = whole_number();
  block_->has_ended = false;
  block_->unread = {next_, end_};
  next_ = end_;
  end_offset_ = 0;
  is_in_block_ = true;
}

void RecordStream::close() {
  if (record_block_offset_ >= 0) refuse("the END record lies within a compressed block");
  enum Scheme : std::uint64_t { kNone, kCrc, kByteSum };
  skip_string();
  const std::uint64_t scheme = whole_number();
  if (scheme > kByteSum) refuse(fmt::format("the signature is of the unknown kind {}", scheme));
  if (scheme != kNone) {
    const std::string_view last(piece_.data(), next_);
    const std::uint32_t whole = scheme == kCrc ? crc_after(crc_, last) : sum_after(byte_sum_, last);
    // Writers differ on whether the magic bytes are signed.
    const z_off_t after_magic = piece_offset_ + std::ssize(last) - std::ssize(kMagic);
    const std::uint32_t without_magic =
        scheme == kCrc ? whole ^ crc32_combine(crc_after(0, kMagic), 0, after_magic)
                       : whole - sum_after(0, kMagic);
    std::uint32_t stated = 0;
    for (int shift = 0; shift < 32; shift += 8) stated |= byte() << shift;
    if (stated != whole && stated != without_magic) {
      refuse("the file is damaged: its checksum does not match its content");
    }
  }
  // Else a damaged byte that reads as END would silently drop the rest of the layout.
  for (std::string_view rest(next_, end_);; rest = piece_) {
    if (rest.find_first_not_of('\0') != std::string_view::npos) {
      refuse("the file is damaged: it goes on after its END record");
    }
    if (!fetch_piece()) return;
  }
}

std::string RecordStream::place() const {
  const std::string block = record_block_offset_ < 0
                                ? ""
                                : fmt::format(" of the CBLOCK at byte {}", record_block_offset_);
  const std::string_view name = name_of(record_);
  return fmt::format("in the {}{}record at byte {}{}", name, name.empty() ? "" : " ",
                     record_offset_, block);
}

InputError RecordStream::error(const std::string& fault, const std::string& mend) const {
  return {{file_}, fmt::format("{} ({})", fault, place()), mend};
}

void RecordStream::refuse(const std::string& fault, const std::string& mend) const {
  throw error(fault, mend);
}

void RecordStream::refill() {
  while (next_ == end_) {
    if (is_in_block_ && !block_->has_ended) {
      inflate_more();
      continue;
    }
    const std::string_view bytes =
        std::exchange(is_in_block_, false) ? block_->unread : next_piece();
    next_ = bytes.data();
    end_ = next_ + bytes.size();
    end_offset_ = bytes_read();
  }
}

std::string_view RecordStream::next_piece() {
  if (fetch_piece()) return piece_;
  refuse(fmt::format("the OASIS file is truncated: it ends after {} bytes", bytes_read()));
}

bool RecordStream::fetch_piece() {
  crc_ = crc_after(crc_, piece_);
  byte_sum_ = sum_after(byte_sum_, piece_);
  piece_offset_ = bytes_read();
  piece_ = stream_();
  return !piece_.empty();
}

void RecordStream::inflate_more() {
  Block& block = *block_;
  if (block.unread.empty() && block.packed_bytes_left > 0) block.unread = next_piece();
  const std::string_view input = block.unread.substr(0, block.packed_bytes_left);
  block.zlib.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(input.data()));
  block.zlib.avail_in = input.size();
  block.zlib.next_out = reinterpret_cast<Bytef*>(block.buffer.data());
  block.zlib.avail_out = block.buffer.size();
  const int status = inflate(&block.zlib, Z_NO_FLUSH);
  if (status == Z_MEM_ERROR) throw std::bad_alloc();

  block.unread.remove_prefix(input.size() - block.zlib.avail_in);
  block.packed_bytes_left -= input.size() - block.zlib.avail_in;
  block.has_ended = status == Z_STREAM_END;
  next_ = block.buffer.data();
  end_ = reinterpret_cast<const char*>(block.zlib.next_out);
  end_offset_ += end_ - next_;
  inflated_bytes_ += end_ - next_;

  const auto refuse_block = [&](const std::string& fault, const std::string& mend) {
    record_ = Record::compressed_block;
    record_offset_ = block.offset;
    record_block_offset_ = -1;
    refuse(fault, mend);
  };
  const bool is_whole =
      block.packed_bytes_left == 0 && std::cmp_equal(end_offset_, block.stated_bytes);
  if (block.has_ended ? !is_whole
                      : status != Z_OK || std::cmp_greater(end_offset_, block.stated_bytes)) {
    refuse_block("a compressed block is damaged, or not of the size that it states",
                 "copy or export the layout again");
  }
  if (inflated_bytes_ >
      std::max(limits::kOasisFreeBytes, bytes_read() * limits::kOasisBlockRatio)) {
    refuse_block(fmt::format("decompressed, the blocks grow more than the limit of {} times",
                             limits::kOasisBlockRatio),
                 "check that it is the right file; if so, save it without compressed blocks");
  }
  options_.check_in();
}

}  // namespace eblow::osp::layout::oasis
