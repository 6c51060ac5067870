#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string_view>

namespace eblow::lp {

// The fields of one line of an MPS file that are not empty. Only the first few are kept, which
// is more than any valid line has.
class Fields {
 public:
  // Splits at white space.
  static Fields free_format(std::string_view line);
  // Splits at the columns of fixed format, where a name may hold blanks. Returns nothing if the
  // line has text between those columns.
  static std::optional<Fields> fixed_format(std::string_view line);

  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  std::string_view operator[](std::size_t i) const { return {fields_[i].first, fields_[i].end}; }
  void truncate(std::size_t size) { size_ = size; }

 private:
  // Unlike a string_view it can be left unset, and clearing all would take as long as splitting.
  struct Text {
    const char* first;
    const char* end;
  };

  std::array<Text, 8> fields_;
  std::size_t size_ = 0;
};

// The length of the white space character at `place`, or 0.
inline std::size_t blank_length(std::string_view line, std::size_t place) {
  constexpr std::string_view kNoBreakSpace = "\xc2\xa0";
  const auto byte = static_cast<unsigned char>(line[place]);
  if (byte <= ' ') return 1;
  return byte == 0xc2 && line.substr(place).starts_with(kNoBreakSpace) ? kNoBreakSpace.size() : 0;
}

// `keyword` is in capitals; `word` may be in any case.
inline bool is_keyword(std::string_view word, std::string_view keyword) {
  return std::ranges::equal(word, keyword, [](char letter, char capital) {
    return (letter >= 'a' && letter <= 'z' ? letter - 'a' + 'A' : letter) == capital;
  });
}

// Coefficients from here on are refused.
inline constexpr double kInfiniteCoefficient = 1e30;

// A bound, side or range that is huge means infinity.
double as_limit(double value);

// Also takes a leading plus, Fortran's D for the exponent, and "inf". NaN is not a number.
std::optional<double> parse_mps_number(std::string_view text);

}  // namespace eblow::lp
