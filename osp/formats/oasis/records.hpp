#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "osp/geometry/geometry.hpp"

// The vocabulary of OASIS (SEMI P39). A record starts with its kind. An element's next byte has a
// bit for each field that follows; a field that is left out keeps its last value, its "modal" one.
namespace eblow::osp::layout::oasis {

inline constexpr std::string_view kMagic = "%SEMI-OASIS\r\n";
inline constexpr std::string_view kVersion = "1.0";
// In START or END: a flag and an offset for each of the six tables of names.
inline constexpr int kTableFields = 12;

enum class Record : std::uint8_t {
  pad,
  start,
  end,
  cell_name,
  numbered_cell_name,
  text_string,
  numbered_text_string,
  property_name,
  numbered_property_name,
  property_string,
  numbered_property_string,
  layer_name,
  text_layer_name,
  cell_by_number,
  cell_by_name,
  xy_absolute,
  xy_relative,
  placement,
  scaled_placement,
  text,
  rectangle,
  polygon,
  path,
  trapezoid,
  trapezoid_a,
  trapezoid_b,
  compact_trapezoid,
  circle,
  property,
  repeated_property,
  extension_name,
  numbered_extension_name,
  extension_element,
  extension_geometry,
  compressed_block,
};

// As the standard calls it; empty for a kind that it does not know.
std::string_view name_of(Record record);

// Of shapes and texts.
inline constexpr unsigned kHasLayer = 0x01;
inline constexpr unsigned kHasDatatype = 0x02;
inline constexpr unsigned kHasRepetition = 0x04;
inline constexpr unsigned kHasY = 0x08;
inline constexpr unsigned kHasX = 0x10;
inline constexpr unsigned kHasHeight = 0x20;
inline constexpr unsigned kHasPoints = 0x20;
inline constexpr unsigned kHasRadius = 0x20;
inline constexpr unsigned kHasTextNumber = 0x20;
inline constexpr unsigned kHasWidth = 0x40;
inline constexpr unsigned kHasText = 0x40;
inline constexpr unsigned kIsSquare = 0x80;
inline constexpr unsigned kIsUpright = 0x80;
inline constexpr unsigned kHasExtensions = 0x80;
inline constexpr unsigned kHasTrapezoidType = 0x80;

// Of placements. Their bits for x, y and the repetition lie one place higher than a shape's.
inline constexpr unsigned kIsMirrored = 0x01;
inline constexpr unsigned kHasAngle = 0x02;
inline constexpr unsigned kHasMagnification = 0x04;
inline constexpr unsigned kHasCellNumber = 0x40;
inline constexpr unsigned kHasCell = 0x80;

enum class RepetitionType : std::uint8_t {
  reused,
  grid,
  row,
  column,
  uneven_row,
  uneven_row_on_grid,
  uneven_column,
  uneven_column_on_grid,
  skew_grid,
  skew_row,
  list,
  list_on_grid,
};

enum class PointListType : std::uint8_t {
  horizontal_first,
  vertical_first,
  manhattan,
  octangular,
  any_angle,
  second_differences,
};

// A short step names one of these.
inline constexpr std::array<Point, 8> kDirections{
    {{1, 0}, {0, 1}, {-1, 0}, {0, -1}, {1, 1}, {-1, 1}, {-1, -1}, {1, -1}}};

// In a box from the origin to `size`. Its parallel sides are the top and the bottom, and the deltas
// say how far the top's ends lie right of the bottom's. In an upright one they are the left and the
// right, and the deltas say how far the left's ends lie above the right's.
struct BoxedTrapezoid {
  Point size{};
  bool is_upright = false;
  Coord delta_a = 0;
  Coord delta_b = 0;

  // Whether its slanted sides do not cross.
  bool is_possible() const;
  std::array<Point, 4> corners() const;
  bool operator==(const BoxedTrapezoid&) const = default;
};

inline constexpr unsigned kCompactTrapezoidTypes = 26;

// Some types take one side from the other.
bool uses_width(unsigned compact_type);
bool uses_height(unsigned compact_type);
BoxedTrapezoid compact_trapezoid(unsigned type, Point size);

}  // namespace eblow::osp::layout::oasis
