#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "lp/support/input_error.hpp"
#include "osp/model/measure.hpp"

// Numbers as people and spreadsheets write them, read exactly and without the locale:
// 12.0, 9,1, 1.2E+3, 1 200, 1'200, 1.200,5. Within 1e-9 of a value that can be held is that value.
namespace eblow::osp {

// Settles only what a number's own form leaves open, such as 1,200.
enum class DecimalMark { unknown, point, comma };

enum class NumberFault { none, not_a_number, ambiguous, too_many_decimals, not_whole, too_large };

template <typename Value>
struct Parsed {
  Value value{};
  NumberFault fault = NumberFault::none;
};

// Up to kMaxLength either side of 0.
Parsed<Length> try_parse_length(std::string_view text, DecimalMark mark);
// A whole number of up to 18 digits.
Parsed<std::int64_t> try_parse_count(std::string_view text, DecimalMark mark);

// The mark that the number's form gives away: point for 9.1 and 1,200,000, unknown for 1,200.
DecimalMark mark_shown_by(std::string_view text);

// `what` names the value: "width of 'nand2'".
[[noreturn]] void refuse_number(const Location& where, std::string_view what, std::string_view text,
                                NumberFault fault);

// The two sides of "40x30", "40 X 30", "40×30" or "40*30".
std::optional<std::pair<std::string_view, std::string_view>> split_size(std::string_view text);

// "um", "µm", "microns", "NM" and the like.
std::optional<Unit> parse_unit(std::string_view text);

// For command lines, where a point is always a decimal point. They throw InputError.
Length parse_length(std::string_view text, const Location& where);
// Both sides are above 0.
Size parse_size(std::string_view text, const Location& where);

}  // namespace eblow::osp
