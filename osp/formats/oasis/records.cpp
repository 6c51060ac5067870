#include "osp/formats/oasis/records.hpp"

namespace eblow::osp::layout::oasis {
namespace {

enum class Proportion { free, square, wide, tall };

// The deltas are in units of the distance between the parallel sides.
struct CompactType {
  bool is_upright;
  int delta_a;
  int delta_b;
  Proportion proportion = Proportion::free;
};

constexpr std::array<CompactType, kCompactTrapezoidTypes> kCompactTypes{
    {{false, 0, -1},
     {false, 0, 1},
     {false, 1, 0},
     {false, -1, 0},
     {false, 1, -1},
     {false, -1, 1},
     {false, 1, 1},
     {false, -1, -1},
     {true, 0, 1},
     {true, 0, -1},
     {true, -1, 0},
     {true, 1, 0},
     {true, -1, 1},
     {true, 1, -1},
     {true, -1, -1},
     {true, 1, 1},
     {false, 0, -1, Proportion::square},
     {false, 0, 1, Proportion::square},
     {false, 1, 0, Proportion::square},
     {false, -1, 0, Proportion::square},
     {false, 1, -1, Proportion::wide},
     {false, -1, 1, Proportion::wide},
     {true, -1, 1, Proportion::tall},
     {true, 1, -1, Proportion::tall},
     {false, 0, 0},
     {false, 0, 0, Proportion::square}}};

}  // namespace

std::string_view name_of(Record record) {
  constexpr std::array kNames{
      "PAD",      "START",      "END",        "CELLNAME",   "CELLNAME",  "TEXTSTRING", "TEXTSTRING",
      "PROPNAME", "PROPNAME",   "PROPSTRING", "PROPSTRING", "LAYERNAME", "LAYERNAME",  "CELL",
      "CELL",     "XYABSOLUTE", "XYRELATIVE", "PLACEMENT",  "PLACEMENT", "TEXT",       "RECTANGLE",
      "POLYGON",  "PATH",       "TRAPEZOID",  "TRAPEZOID",  "TRAPEZOID", "CTRAPEZOID", "CIRCLE",
      "PROPERTY", "PROPERTY",   "XNAME",      "XNAME",      "XELEMENT",  "XGEOMETRY",  "CBLOCK"};
  return record <= Record::compressed_block ? kNames.at(static_cast<std::size_t>(record)) : "";
}

bool BoxedTrapezoid::is_possible() const {
  const Coord length = is_upright ? size.y : size.x;
  return std::max({std::abs(delta_a), std::abs(delta_b), std::abs(delta_a - delta_b)}) <= length;
}

std::array<Point, 4> BoxedTrapezoid::corners() const {
  const Coord length = is_upright ? size.y : size.x;
  const auto start = [](Coord delta) { return std::max(delta, Coord{0}); };
  const auto end = [&](Coord delta) { return length + std::min(delta, Coord{0}); };
  if (is_upright) {
    return {{{0, start(delta_a)},
             {size.x, start(-delta_a)},
             {size.x, end(-delta_b)},
             {0, end(delta_b)}}};
  }
  return {
      {{start(-delta_a), 0}, {end(-delta_b), 0}, {end(delta_b), size.y}, {start(delta_a), size.y}}};
}

bool uses_width(unsigned compact_type) {
  return kCompactTypes.at(compact_type).proportion != Proportion::wide;
}

bool uses_height(unsigned compact_type) {
  const Proportion proportion = kCompactTypes.at(compact_type).proportion;
  return proportion == Proportion::free || proportion == Proportion::wide;
}

BoxedTrapezoid compact_trapezoid(unsigned type, Point size) {
  const auto& [is_upright, delta_a, delta_b, proportion] = kCompactTypes.at(type);
  if (proportion == Proportion::square) size.y = size.x;
  if (proportion == Proportion::wide) size.x = 2 * size.y;
  if (proportion == Proportion::tall) size.y = 2 * size.x;
  const Coord across = is_upright ? size.x : size.y;
  return {size, is_upright, delta_a * across, delta_b * across};
}

}  // namespace eblow::osp::layout::oasis
