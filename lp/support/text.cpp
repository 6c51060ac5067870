#include "lp/support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstring>

#include "lp/support/limits.hpp"

namespace eblow {
namespace {

using namespace std::string_view_literals;

bool is_continuation(char byte) { return (static_cast<unsigned char>(byte) & 0xc0) == 0x80; }
bool is_surrogate(char32_t code) { return code >= 0xd800 && code <= 0xdfff; }
bool is_scalar(char32_t code) { return code <= 0x10ffff && !is_surrogate(code); }

void append_utf8(std::string& text, char32_t code) {
  if (code < 0x80) return text.push_back(static_cast<char>(code));
  const int continuations = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text.push_back(static_cast<char>((0xff80 >> continuations) | (code >> (6 * continuations))));
  for (int i = continuations - 1; i >= 0; --i) {
    text.push_back(static_cast<char>(0x80 | ((code >> (6 * i)) & 0x3f)));
  }
}

// The length of the valid sequence that starts the text, or 0.
std::size_t utf8_sequence_length(std::string_view text) {
  constexpr std::array<char32_t, 5> kSmallestCode = {0, 0, 0x80, 0x800, 0x10000};
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return 1;
  const std::size_t length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
  if (lead < 0xc0 || lead > 0xf4 || text.size() < length) return 0;
  char32_t code = lead & (0x7f >> length);
  for (std::size_t i = 1; i < length; ++i) {
    if (!is_continuation(text[i])) return 0;
    code = code << 6 | (text[i] & 0x3f);
  }
  return code >= kSmallestCode[length] && is_scalar(code) ? length : 0;
}

void refuse_known_binaries(std::string_view bytes, const std::string& file) {
  constexpr const char* kSaveAsCsv =
      "in the spreadsheet program choose File > Save As > \"CSV UTF-8\", and give that file";
  if (bytes.starts_with("PK\x03\x04"sv)) {
    throw InputError({file}, "this is a workbook (.xlsx, .ods) or a zip archive, not a text file",
                     fmt::format("{}; unpack an archive", kSaveAsCsv));
  }
  if (bytes.starts_with("\xd0\xcf\x11\xe0"sv)) {
    throw InputError({file}, "this is an Excel workbook (.xls), not a text file", kSaveAsCsv);
  }
  if (bytes.starts_with("\x00\x06\x00\x02"sv)) {
    throw InputError({file}, "this is a GDSII layout, not a text file",
                     "make a character table from it with 'eblow-solve extract'");
  }
  if (bytes.starts_with("\xfd\x37zXZ"sv) || bytes.starts_with("\x28\xb5\x2f\xfd"sv) ||
      (bytes.starts_with("BZh"sv) && bytes.find("1AY&SY"sv) == 4)) {
    throw InputError({file}, "the file is compressed with xz, zstd or bzip2",
                     "decompress it first; one layer of gzip or bzip2 is read directly");
  }
}

// UTF-16 or UTF-32.
struct WideEncoding {
  std::size_t unit_bytes;
  bool big_endian;
};

std::optional<WideEncoding> detect_wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xff\xfe\0\0"sv)) return WideEncoding{4, false};
  if (bytes.starts_with("\0\0\xfe\xff"sv)) return WideEncoding{4, true};
  if (bytes.starts_with("\xff\xfe"sv)) return WideEncoding{2, false};
  if (bytes.starts_with("\xfe\xff"sv)) return WideEncoding{2, true};

  // Without a mark: our files are mostly ASCII, so in UTF-16 most code units have one zero byte.
  constexpr std::size_t kSampleBytes = 4096;
  const std::string_view sample = bytes.substr(0, kSampleBytes);
  std::array<std::size_t, 2> zero_at{};
  for (std::size_t i = 0; i + 1 < sample.size(); i += 2) {
    if ((sample[i] == 0) != (sample[i + 1] == 0)) ++zero_at[sample[i] == 0 ? 0 : 1];
  }
  if (std::max(zero_at[0], zero_at[1]) * 4 <= sample.size()) return std::nullopt;
  return WideEncoding{2, zero_at[0] > zero_at[1]};
}

std::string from_wide(std::string_view bytes, WideEncoding encoding, const std::string& file) {
  std::string text;
  text.reserve(bytes.size() / encoding.unit_bytes);
  const auto refuse = [&] {
    throw InputError({file, 1 + std::count(text.begin(), text.end(), '\n')},
                     fmt::format("the UTF-{} text is damaged", 8 * encoding.unit_bytes),
                     "save the file again, as UTF-8");
  };
  const auto take_unit = [&] {
    if (bytes.size() < encoding.unit_bytes) refuse();
    char32_t unit = 0;
    for (std::size_t i = 0; i < encoding.unit_bytes; ++i) {
      const std::size_t position = encoding.big_endian ? i : encoding.unit_bytes - 1 - i;
      unit = unit << 8 | static_cast<unsigned char>(bytes[position]);
    }
    bytes.remove_prefix(encoding.unit_bytes);
    return unit;
  };
  while (!bytes.empty()) {
    char32_t code = take_unit();
    if (encoding.unit_bytes == 2 && code >= 0xd800 && code < 0xdc00) {
      const char32_t low = take_unit();
      if (low < 0xdc00 || low > 0xdfff) refuse();
      code = 0x10000 + ((code - 0xd800) << 10) + (low - 0xdc00);
    }
    if (!is_scalar(code)) refuse();
    append_utf8(text, code);
  }
  return text;
}

char32_t from_windows_1252(unsigned char byte) {
  // The bytes 0x80 to 0x9f; all others are their own code points.
  constexpr std::u16string_view kHighBytes = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
  static_assert(kHighBytes.size() == 32);
  return byte >= 0x80 && byte < 0xa0 ? kHighBytes[byte - 0x80] : byte;
}

// Two letters of Windows-1252 can pass for UTF-8 by chance, but hardly most of a line's.
bool is_mostly_utf8(std::string_view line) {
  std::int64_t lead = 0;
  while (!line.empty()) {
    const std::size_t length = utf8_sequence_length(line);
    if (length != 1) lead += length == 0 ? -1 : 1;
    line.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return lead > 0;
}

void append_legacy_line(std::string& text, std::string_view line) {
  const bool keeps_utf8 = is_mostly_utf8(line);
  while (!line.empty()) {
    const std::size_t length = keeps_utf8 ? utf8_sequence_length(line) : 0;
    if (length == 0) append_utf8(text, from_windows_1252(line[0]));
    text += line.substr(0, length);
    line.remove_prefix(std::max<std::size_t>(length, 1));
  }
}

// Line by line, since a file edited on two systems can hold both encodings.
std::string from_legacy(std::string_view bytes, std::int64_t* first_legacy_line) {
  std::string text;
  text.reserve(bytes.size());
  for (std::int64_t number = 1; !bytes.empty(); ++number) {
    const std::string_view line = bytes.substr(0, std::min(bytes.find('\n'), bytes.size()) + 1);
    bytes.remove_prefix(line.size());
    if (is_utf8(line)) {
      text += line;
      continue;
    }
    append_legacy_line(text, line);
    if (first_legacy_line != nullptr && *first_legacy_line == 0) *first_legacy_line = number;
  }
  return text;
}

void unify_line_ends(std::string& text) {
  std::size_t kept = text.find('\r');
  if (kept == kNotFound) return;
  for (std::size_t i = kept; i < text.size(); ++i) {
    if (text[i] == '\r' && text[i + 1] == '\n') continue;
    text[kept++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(kept);
}

// The bytes of the white space character at one end of the text, or 0.
std::size_t space_length(std::string_view text, bool at_front) {
  if (text.empty()) return 0;
  const auto edge = static_cast<unsigned char>(at_front ? text.front() : text.back());
  if (edge < 0x80) return edge == ' ' || (edge >= '\t' && edge <= '\r') ? 1 : 0;
  for (const std::string_view space :
       {"\u00a0"sv, "\u2009"sv, "\u200b"sv, "\u202f"sv, "\u3000"sv, "\ufeff"sv}) {
    if (at_front ? text.starts_with(space) : text.ends_with(space)) return space.size();
  }
  return 0;
}

}  // namespace

std::string decode_text(std::string bytes, const std::string& file,
                        std::int64_t* first_legacy_line) {
  constexpr std::string_view kByteOrderMark = "\ufeff";
  constexpr char kDosEndOfFile = '\x1a';
  if (first_legacy_line != nullptr) *first_legacy_line = 0;
  refuse_known_binaries(bytes, file);
  if (const auto wide = detect_wide_encoding(bytes)) bytes = from_wide(bytes, *wide, file);
  std::size_t marks = 0;
  while (std::string_view(bytes).substr(marks).starts_with(kByteOrderMark)) {
    marks += kByteOrderMark.size();
  }
  bytes.erase(0, marks);
  if (bytes.ends_with(kDosEndOfFile)) bytes.pop_back();
  unify_line_ends(bytes);
  if (const std::size_t zero = bytes.find('\0'); zero != kNotFound) {
    throw InputError({file, 1 + std::count(bytes.data(), bytes.data() + zero, '\n')},
                     "this is not a text file: it holds a NUL byte",
                     "check that it is the right file, and save it as UTF-8 text");
  }
  if (is_utf8(bytes)) return bytes;
  return from_legacy(bytes, first_legacy_line);
}

bool is_utf8(std::string_view text) {
  constexpr std::uint64_t kHighBits = 0x8080808080808080;
  while (!text.empty()) {
    std::uint64_t word = kHighBits;
    if (text.size() >= sizeof word) std::memcpy(&word, text.data(), sizeof word);
    const std::size_t length = (word & kHighBits) == 0 ? sizeof word : utf8_sequence_length(text);
    if (length == 0) return false;
    text.remove_prefix(length);
  }
  return true;
}

std::optional<std::string_view> LineReader::next() {
  if (unread_.empty()) return std::nullopt;
  const std::string_view line = unread_.substr(0, unread_.find('\n'));
  unread_.remove_prefix(std::min(line.size() + 1, unread_.size()));
  ++line_number_;
  if (line.size() > limits::kLineBytes) {
    throw InputError(
        location(),
        fmt::format("the line is longer than the limit of {} bytes", limits::kLineBytes),
        "check that it is the right file, and that it has kept its line ends");
  }
  return line;
}

std::string_view trim(std::string_view text) {
  while (const std::size_t length = space_length(text, true)) text.remove_prefix(length);
  while (const std::size_t length = space_length(text, false)) text.remove_suffix(length);
  return text;
}

std::string to_lower(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter += 'a' - 'A';
  }
  return lower;
}

std::string printable(std::string_view text) {
  std::string shown;
  while (!text.empty()) {
    const auto byte = static_cast<unsigned char>(text[0]);
    const std::size_t length = utf8_sequence_length(text);
    if (length == 0 || byte < ' ' || byte == 0x7f) {
      shown += fmt::format("\\x{:02x}", byte);
    } else {
      shown += text.substr(0, length);
    }
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return shown;
}

std::string quote(std::string_view text) {
  constexpr std::size_t kShownBytes = 100;
  if (text.size() <= kShownBytes) return '\'' + printable(text) + '\'';
  std::size_t cut = kShownBytes;
  while (cut > 0 && is_continuation(text[cut])) --cut;
  return '\'' + printable(text.substr(0, cut)) + "...'";
}

std::string quote_first_few(const std::vector<std::string>& names) {
  constexpr std::size_t kNamesShown = 5;
  std::string list;
  for (std::size_t i = 0; i < std::min(names.size(), kNamesShown); ++i) {
    list += (i > 0 ? ", " : "") + quote(names[i]);
  }
  if (names.size() > kNamesShown) list += fmt::format(" and {} more", names.size() - kNamesShown);
  return list;
}

}  // namespace eblow
