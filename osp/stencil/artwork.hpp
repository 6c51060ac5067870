#pragma once

#include <optional>
#include <vector>

#include "osp/layout/layer_pattern.hpp"
#include "osp/model/plan.hpp"
#include "osp/model/table.hpp"

namespace eblow::osp::layout {

// One placed character. Coordinates are in ticks of the table's unit.
struct DrawnCharacter {
  CharId id{};
  Point origin{};  // the lower-left corner of its box
  // The rest is relative to the origin.
  Rect box{};
  Rect window{};  // the box without its blanks
  Geometry openings{};
  std::optional<Layer> layer{};  // of its pattern; without one, the opening is the whole window
};

// A stencil as it is drawn, in any format. It refers to its table and its plan.
struct Artwork {
  const Table& table;
  const Plan& plan;
  std::vector<DrawnCharacter> characters{};  // in the plan's order
};

// Throws InputError unless each character that a plan may place has a pattern that fits its window.
void check_patterns(const Table& table, Size stencil, const PatternSet& patterns);

// For a plan that passes check_plan(). A pattern that is smaller than its window is centred.
// `patterns` may be null. Throws InputError if a placed character's pattern is missing or too big.
Artwork make_artwork(const Table& table, const Plan& plan, const PatternSet* patterns);

}  // namespace eblow::osp::layout
