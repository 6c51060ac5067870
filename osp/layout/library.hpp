#pragma once

#include <compare>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lp/support/indexed_vector.hpp"
#include "osp/geometry/geometry.hpp"
#include "osp/geometry/pose.hpp"
#include "osp/layout/shape_store.hpp"
#include "osp/model/measure.hpp"

namespace eblow::osp::layout {

// In ticks of a table in this unit.
constexpr Length nanometre(Unit unit) {
  if (unit == Unit::nm) return Length(kTicksPerUnit);
  return Length(unit == Unit::um ? kTicksPerUnit / 1000 : kTicksPerUnit / 1'000'000);
}

struct Layer {
  std::uint16_t number = 0;
  std::uint16_t datatype = 0;
  auto operator<=>(const Layer&) const = default;
};

// "66/20"
std::string to_string(Layer layer);
// Also reads "66" as 66/0.
std::optional<Layer> parse_layer(std::string_view text);

enum class CellId : std::int32_t {};
enum class PoseId : std::int32_t {};

// Kept small, since a chip has millions.
struct Reference {
  CellId cell{};
  PoseId pose{};
  std::int32_t x = 0;
  std::int32_t y = 0;

  Point origin() const { return {x, y}; }
  auto operator<=>(const Reference&) const = default;
};

// `count` evenly spaced elements. One more would lie at `span`.
struct Repetition {
  std::int64_t count = 1;
  Point span{};

  // Of an element from the first, to the nearest grid point.
  Point offset(std::int64_t element) const;
  auto operator<=>(const Repetition&) const = default;
};

// As it lies in a cell that has this pose.
inline Repetition posed(const Pose& pose, const Repetition& repetition) {
  return {repetition.count, repetition.count > 1 ? pose(repetition.span) : Point{}};
}

struct Array {
  Reference first{};
  Repetition columns{};
  Repetition rows{};
  auto operator<=>(const Array&) const = default;
};

// A text that starts so is a mark: a note from this program to itself, such as a setting.
inline constexpr std::string_view kMarkPrefix = "eblow:";

struct Cell {
  std::string name{};
  bool is_defined = false;               // or only referred to
  std::map<Layer, ShapeStore> shapes{};  // on the layers that were asked for
  Rect own_bounds{};                     // of its shapes on all layers
  Rect text_bounds{};                    // of its texts' places
  std::string label{};                   // its first text that is no mark
  std::vector<std::string> marks{};      // whole, with their prefix, in the file's order
  std::vector<Reference> references{};
  std::vector<Array> arrays{};
  // The reader made it, without a name, to hold one shape that its parents repeat as their own.
  bool is_repeated_shape = false;
  // The reader made it, as a magnified copy that is placed instead of this cell.
  std::optional<CellId> original{};
};

// What a layout file holds. Coordinates are in its database unit.
struct Library {
  std::string file{};
  Length unit{};  // the database unit, in ticks of a table in um
  IndexedVector<CellId, Cell> cells{};
  IndexedVector<PoseId, Pose> poses{};
  std::map<Layer, std::int64_t> shape_counts{};  // of all layers
  std::vector<std::string> warnings{};

  std::optional<CellId> find_cell(std::string_view name) const;
};

// Calls visit(array) for all that a cell places; a single reference is an array of one.
template <typename Visit>
void for_each_array(const Cell& cell, const Visit& visit) {
  for (const Reference& reference : cell.references) visit(Array{.first = reference});
  for (const Array& array : cell.arrays) visit(array);
}

}  // namespace eblow::osp::layout
