#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "osp/io/csv.hpp"
#include "osp/io/number.hpp"
#include "osp/io/read_options.hpp"
#include "osp/model/table.hpp"

// Everything in a table file above its first candidate: titles, comments, settings, the header.
namespace eblow::osp {

// How often a pass over the records looks at the interrupt flag.
inline constexpr std::size_t kRecordsBetweenPolls = 8192;

struct LengthColumn {
  std::string_view name;
  Length Box::*member;
  bool is_required;
};

// In the order in which we write them.
inline constexpr std::array<LengthColumn, 6> kLengthColumns = {{
    {"width", &Box::width, true},
    {"height", &Box::height, true},
    {"blank_left", &Box::left, false},
    {"blank_right", &Box::right, false},
    {"blank_bottom", &Box::bottom, false},
    {"blank_top", &Box::top, false},
}};

struct Column {
  enum class Role { ignored, name, length, vsb_shots, repeats, use };

  Role role = Role::ignored;
  std::string title{};                   // as the file spells it
  const LengthColumn* length = nullptr;  // for Role::length
};

// The two sides of a stencil line, which only the rest of the file may make unambiguous.
struct StencilLine {
  std::string width{};
  std::string height{};
  Location where{};
};

struct TableHead {
  char separator = ',';
  Unit unit = Unit::um;
  DecimalMark decimal_mark = DecimalMark::unknown;
  std::optional<StencilLine> stencil{};
  std::vector<Column> columns{};
  std::vector<std::string> regions{};
  std::string_view from_header{};  // the text from the header's line on
  Location header{};

  // A reader whose current record is the header.
  CsvReader records() const;
};

TableHead read_table_head(std::string_view text, const std::string& file,
                          const ReadOptions& options);

// "40 µm" as its number and its unit; other text as it is, and no unit.
std::pair<std::string_view, std::optional<Unit>> split_off_unit(std::string_view text);

void warn(const ReadOptions& options, const Location& where, std::string_view message);

}  // namespace eblow::osp
