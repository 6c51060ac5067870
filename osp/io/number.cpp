#include "osp/io/number.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "lp/support/text.hpp"

namespace eblow::osp {
namespace {

using namespace std::string_view_literals;

// All that 64 bits hold.
constexpr int kWholeDigits = 18;
constexpr std::size_t kGroupDigits = 3;

// Fractions are read to twelve decimals, which is enough to tell noise.
constexpr int kFractionDigits = 12;
constexpr std::int64_t kFractionPerUnit = 1'000'000'000'000;
constexpr std::int64_t kFractionPerTick = kFractionPerUnit / kTicksPerUnit;
constexpr std::int64_t kNoise = kFractionPerUnit / 1'000'000'000;

constexpr auto kPowersOfTen = [] {
  std::array<std::int64_t, kWholeDigits> powers{1};
  for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = 10 * powers[i - 1];
  return powers;
}();

bool is_digit(char c) { return c >= '0' && c <= '9'; }

std::string_view take_digits(std::string_view& text) {
  const std::size_t count = std::find_if_not(text.begin(), text.end(), is_digit) - text.begin();
  const std::string_view digits = text.substr(0, count);
  text.remove_prefix(count);
  return digits;
}

bool take(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

// Returns whether it was a minus.
bool take_sign(std::string_view& text) {
  return !take(text, "+") && (take(text, "-") || take(text, "−"));
}

// A number's parts under one choice of decimal mark.
struct Spelling {
  bool negative = false;
  std::string_view whole{};  // with its group separators
  std::string_view fraction{};
  int exponent = 0;
};

// Takes ",200,000" after a first group. Groups of two may precede the last, as in India.
bool take_groups(std::string_view& text, std::string_view first_group, char decimal_mark) {
  if (text.empty() || text[0] == decimal_mark) return true;
  for (const std::string_view separator : {decimal_mark == '.' ? ","sv : "."sv, " "sv, "'"sv, "’"sv,
                                           "\u00a0"sv, "\u202f"sv, "\u2009"sv}) {
    if (!text.starts_with(separator)) continue;
    if (first_group.empty() || first_group.size() > kGroupDigits || first_group[0] == '0') {
      return false;
    }
    std::size_t digits = 0;
    while (take(text, separator)) {
      digits = take_digits(text).size();
      if (digits != kGroupDigits && (digits != 2 || separator != ",")) return false;
    }
    return digits == kGroupDigits;
  }
  return true;
}

std::optional<Spelling> spell(std::string_view text, char decimal_mark) {
  // Past any number's range, yet ten times it fits an int.
  constexpr int kHugeExponent = 100'000'000;
  Spelling spelling{.negative = take_sign(text)};
  const std::string_view from_digits = text;
  if (!take_groups(text, take_digits(text), decimal_mark)) return std::nullopt;
  spelling.whole = from_digits.substr(0, from_digits.size() - text.size());
  if (take(text, {&decimal_mark, 1})) spelling.fraction = take_digits(text);
  if (spelling.whole.empty() && spelling.fraction.empty()) return std::nullopt;

  if (take(text, "e") || take(text, "E")) {
    // Nobody groups the digits of a mantissa, so 1.234E+3 is not ambiguous.
    if (!std::all_of(spelling.whole.begin(), spelling.whole.end(), is_digit)) return std::nullopt;
    const bool negative = take_sign(text);
    const std::string_view digits = take_digits(text);
    if (digits.empty()) return std::nullopt;
    for (const char digit : digits) {
      spelling.exponent = std::min(10 * spelling.exponent + (digit - '0'), kHugeExponent);
    }
    if (negative) spelling.exponent = -spelling.exponent;
  }
  return text.empty() ? std::optional(spelling) : std::nullopt;
}

struct Decimal {
  bool negative = false;
  std::int64_t whole = 0;
  std::int64_t fraction = 0;
};

Parsed<Decimal> evaluate(const Spelling& spelling) {
  Decimal decimal{.negative = spelling.negative};
  std::int64_t power =
      spelling.exponent + std::count_if(spelling.whole.begin(), spelling.whole.end(), is_digit);
  for (const std::string_view part : {spelling.whole, spelling.fraction}) {
    for (const char digit : part) {
      if (!is_digit(digit)) continue;
      if (--power < -kFractionDigits || digit == '0') continue;
      if (power >= kWholeDigits) return {.fault = NumberFault::too_large};
      if (power >= 0) {
        decimal.whole += (digit - '0') * kPowersOfTen[power];
      } else {
        decimal.fraction += (digit - '0') * kPowersOfTen[kFractionDigits + power];
      }
    }
  }
  return {decimal};
}

Parsed<Decimal> parse_decimal(std::string_view text, DecimalMark mark) {
  const char expected = mark == DecimalMark::comma ? ',' : '.';
  std::optional<Spelling> spelling = spell(text, expected);
  if (spelling && mark == DecimalMark::unknown && text.find_first_of(".,") != kNotFound &&
      spell(text, ',')) {
    return {.fault = NumberFault::ambiguous};
  }
  if (!spelling) spelling = spell(text, expected == '.' ? ',' : '.');
  if (!spelling) return {.fault = NumberFault::not_a_number};
  return evaluate(*spelling);
}

// The fraction in whole steps, if only noise lies between them.
std::optional<std::int64_t> snap(std::int64_t fraction, std::int64_t step) {
  if ((fraction + kNoise) % step > 2 * kNoise) return std::nullopt;
  return (fraction + kNoise) / step;
}

}  // namespace

Parsed<Length> try_parse_length(std::string_view text, DecimalMark mark) {
  const auto [decimal, fault] = parse_decimal(text, mark);
  if (fault != NumberFault::none) return {.fault = fault};
  if (decimal.whole > kMaxLength.count() / kTicksPerUnit) return {.fault = NumberFault::too_large};
  const std::optional<std::int64_t> ticks = snap(decimal.fraction, kFractionPerTick);
  if (!ticks) return {.fault = NumberFault::too_many_decimals};
  const Length length(decimal.whole * kTicksPerUnit + *ticks);
  if (length > kMaxLength) return {.fault = NumberFault::too_large};
  return {decimal.negative ? -length : length};
}

Parsed<std::int64_t> try_parse_count(std::string_view text, DecimalMark mark) {
  // Plain digits are nearly all of a large table.
  if (std::int64_t plain = 0; !text.empty() && text.size() <= kWholeDigits) {
    const char* const end = text.data() + text.size();
    if (std::from_chars(text.data(), end, plain).ptr == end) return {plain};
  }
  const auto [decimal, fault] = parse_decimal(text, mark);
  if (fault != NumberFault::none) return {.fault = fault};
  const std::optional<std::int64_t> carry = snap(decimal.fraction, kFractionPerUnit);
  if (!carry) return {.fault = NumberFault::not_whole};
  return {(decimal.whole + *carry) * (decimal.negative ? -1 : 1)};
}

DecimalMark mark_shown_by(std::string_view text) {
  if (std::all_of(text.begin(), text.end(), is_digit)) return DecimalMark::unknown;
  const bool by_point = spell(text, '.').has_value();
  if (by_point == spell(text, ',').has_value()) return DecimalMark::unknown;
  return by_point ? DecimalMark::point : DecimalMark::comma;
}

void refuse_number(const Location& where, std::string_view what, std::string_view text,
                   NumberFault fault) {
  const auto refuse = [&](std::string_view why, const std::string& mend) {
    return InputError(where, fmt::format("{} is {}, {}", what, quote(text), why), mend);
  };
  if (text.empty()) throw InputError(where, fmt::format("{} is missing", what), "give a number");
  switch (fault) {
    case NumberFault::ambiguous:
      throw refuse(
          "which is ambiguous: nothing else tells whether the mark sets off decimals or "
          "thousands",
          "write numbers without thousands separators, or put '# decimal: point' or "
          "'# decimal: comma' above the table's header");
    case NumberFault::too_many_decimals:
      throw refuse("which has more than six decimals", "round it, or use a smaller unit");
    case NumberFault::not_whole:
      throw refuse("which is not a whole number", "round it; write thousands without a separator");
    case NumberFault::too_large:
      throw refuse("which is too large and would overflow",
                   fmt::format("keep lengths within {} and shots within {}", to_string(kMaxLength),
                               kMaxRegionShots.count()));
    default:
      throw refuse("which is not a number", "write it in digits, such as 12 or 4.5");
  }
}

std::optional<std::pair<std::string_view, std::string_view>> split_size(std::string_view text) {
  for (const std::string_view times : {"x"sv, "X"sv, "×"sv, "*"sv}) {
    const std::size_t at = text.find(times);
    if (at == kNotFound) continue;
    return std::pair(trim(text.substr(0, at)), trim(text.substr(at + times.size())));
  }
  return std::nullopt;
}

std::optional<Unit> parse_unit(std::string_view text) {
  // The micro sign and the Greek letter look alike; both have the same capital.
  constexpr std::array<std::pair<std::string_view, Unit>, 12> kNames = {{{"um", Unit::um},
                                                                         {"\u00b5m", Unit::um},
                                                                         {"\u03bcm", Unit::um},
                                                                         {"\u039cm", Unit::um},
                                                                         {"micron", Unit::um},
                                                                         {"micrometre", Unit::um},
                                                                         {"nm", Unit::nm},
                                                                         {"nanometre", Unit::nm},
                                                                         {"mm", Unit::mm},
                                                                         {"millimetre", Unit::mm},
                                                                         {"\u339b", Unit::um},
                                                                         {"\u339a", Unit::nm}}};
  std::string name = to_lower(trim(text));
  if (name.size() > 3 && name.ends_with('s')) name.pop_back();
  if (name.ends_with("meter")) name.replace(name.size() - 2, 2, "re");
  for (const auto& [known, unit] : kNames) {
    if (name == known) return unit;
  }
  return std::nullopt;
}

Length parse_length(std::string_view text, const Location& where) {
  if (text.find(',') != kNotFound && mark_shown_by(text) == DecimalMark::unknown) {
    throw InputError(where, fmt::format("the comma in {} is ambiguous", quote(text)),
                     "write decimals with a point, and thousands without a separator");
  }
  const auto [length, fault] = try_parse_length(trim(text), DecimalMark::point);
  if (fault != NumberFault::none) refuse_number(where, "the length", text, fault);
  return length;
}

Size parse_size(std::string_view text, const Location& where) {
  constexpr const char* kMend = "give a width and a height above 0, such as 1000x1000";
  const auto sides = split_size(text);
  if (!sides) throw InputError(where, fmt::format("{} is not a size", quote(text)), kMend);
  const Size size{parse_length(sides->first, where), parse_length(sides->second, where)};
  if (size.width <= Length{} || size.height <= Length{}) {
    throw InputError(where, fmt::format("the size {} is empty", quote(text)), kMend);
  }
  return size;
}

}  // namespace eblow::osp
