#include "lp/io/mps_fields.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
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

}  // namespace

Fields Fields::free_format(std::string_view line) {
  Fields fields;
  std::size_t place = 0;
  while (place < line.size() && fields.size_ < fields.fields_.size()) {
    if (const std::size_t blank = blank_length(line, place); blank > 0) {
      place += blank;
      continue;
    }
    const std::size_t first = place;
    while (place < line.size() && blank_length(line, place) == 0) ++place;
    fields.fields_[fields.size_++] = {line.data() + first, place - first};
  }
  return fields;
}

std::optional<Fields> Fields::fixed_format(std::string_view line) {
  Fields fields;
  std::size_t previous_end = 0;
  for (const auto [first, end] : kFixedFields) {
    if (!slice(line, previous_end, first).empty()) return std::nullopt;
    const std::string_view field = slice(line, first, end);
    if (!field.empty()) fields.fields_[fields.size_++] = field;
    previous_end = end;
  }
  return fields;
}

bool is_keyword(std::string_view word, std::string_view keyword) {
  return std::ranges::equal(word, keyword, [](char letter, char capital) {
    return (letter >= 'a' && letter <= 'z' ? letter - 'a' + 'A' : letter) == capital;
  });
}

double as_limit(double value) {
  constexpr double kHuge = 1e20;
  return std::abs(value) >= kHuge ? std::copysign(kInfinity, value) : value;
}

std::optional<double> parse_mps_number(std::string_view text) {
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
