#include "lp/io/mps_fields.hpp"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <string>

#include "lp/model.hpp"
#include "lp/support/text.hpp"

namespace eblow::lp {
namespace {

struct Span {
  std::size_t first;
  std::size_t end;
};

// Counted from 0. Numbers may spill into the gaps after them. Punched cards kept a sequence
// number behind the last field.
constexpr std::array<Span, 6> kFixedFields{
    {{1, 3}, {4, 12}, {14, 22}, {23, 38}, {39, 47}, {48, 72}}};

std::string_view slice(std::string_view line, std::size_t first, std::size_t end) {
  return first < line.size() ? trim(line.substr(first, end - first)) : std::string_view();
}

// One bit for each byte of the line that is not blank, found 16 bytes at a time. Nothing if the
// line does not suit that, or is not ASCII.
std::optional<std::uint64_t> printed_bytes([[maybe_unused]] std::string_view line) {
#ifdef __SSE2__
  constexpr std::size_t kStride = sizeof(__m128i);
  if (line.size() < kStride || line.size() >= 4 * kStride) return std::nullopt;
  std::uint64_t printed = 0;
  int beyond_ascii = 0;
  for (std::size_t block = 0; block < 4; ++block) {
    const std::size_t first = std::min(block * kStride, line.size() - kStride);
    const __m128i bytes = _mm_loadu_si128(reinterpret_cast<const __m128i*>(line.data() + first));
    const std::uint64_t bits = _mm_movemask_epi8(_mm_cmpgt_epi8(bytes, _mm_set1_epi8(' ')));
    printed |= bits << first;
    beyond_ascii |= _mm_movemask_epi8(bytes);
  }
  if (beyond_ascii == 0) return printed;
#endif
  return std::nullopt;
}

// Up to 15 digits and a power of ten are both exact, so their quotient is rounded correctly.
std::optional<double> parse_plain_decimal(std::string_view text) {
  static constexpr std::array kPowersOfTen{1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                           1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
  const bool is_negative = text.starts_with('-');
  text.remove_prefix(is_negative ? 1 : 0);
  if (text.empty() || text.size() >= kPowersOfTen.size() || text == ".") return std::nullopt;
  std::int64_t digits = 0;
  std::size_t point = kNotFound;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] >= '0' && text[i] <= '9') {
      digits = 10 * digits + (text[i] - '0');
    } else if (text[i] == '.' && point == kNotFound) {
      point = i;
    } else {
      return std::nullopt;
    }
  }
  const double size = digits / kPowersOfTen[point == kNotFound ? 0 : text.size() - 1 - point];
  return is_negative ? -size : size;
}

}  // namespace

Fields Fields::free_format(std::string_view line) {
  Fields fields;
  if (const std::optional<std::uint64_t> printed = printed_bytes(line)) {
    std::uint64_t starts = *printed & ~(*printed << 1);
    std::uint64_t ends = ~*printed & *printed << 1;
    std::size_t count = 0;
    for (; starts != 0 && count < fields.fields_.size(); starts &= starts - 1, ends &= ends - 1) {
      fields.fields_[count++] = {line.data() + std::countr_zero(starts),
                                 line.data() + std::countr_zero(ends)};
    }
    fields.size_ = count;
    return fields;
  }
  std::size_t place = 0;
  while (place < line.size() && fields.size_ < fields.fields_.size()) {
    if (const std::size_t blank = blank_length(line, place); blank > 0) {
      place += blank;
      continue;
    }
    const std::size_t first = place;
    while (place < line.size() && blank_length(line, place) == 0) ++place;
    fields.fields_[fields.size_++] = {line.data() + first, line.data() + place};
  }
  return fields;
}

std::optional<Fields> Fields::fixed_format(std::string_view line) {
  Fields fields;
  std::size_t previous_end = 0;
  for (const auto [first, end] : kFixedFields) {
    if (!slice(line, previous_end, first).empty()) return std::nullopt;
    const std::string_view field = slice(line, first, end);
    if (!field.empty())
      fields.fields_[fields.size_++] = {field.data(), field.data() + field.size()};
    previous_end = end;
  }
  return fields;
}

double as_limit(double value) {
  constexpr double kHuge = 1e20;
  return std::abs(value) >= kHuge ? std::copysign(kInfinity, value) : value;
}

std::optional<double> parse_mps_number(std::string_view text) {
  if (const std::optional<double> plain = parse_plain_decimal(text)) return plain;
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (error == std::errc::invalid_argument || std::isnan(value)) return std::nullopt;
  if (stop != end) {
    if (*stop != 'D' && *stop != 'd') return std::nullopt;
    if (text.find_first_of("Ee") != std::string_view::npos) return std::nullopt;
    std::string mended(text);
    mended[stop - text.data()] = 'e';
    return parse_mps_number(mended);
  }
  if (error == std::errc::result_out_of_range) {
    const bool tiny = text.find('-', 1) != std::string_view::npos;
    return tiny ? 0 : (text.starts_with('-') ? -kInfinity : kInfinity);
  }
  return value;
}

}  // namespace eblow::lp
