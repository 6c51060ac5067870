#pragma once

#include <optional>
#include <string>
#include <vector>

#include "osp/geometry/geometry.hpp"

namespace eblow::osp::layout::check {

// How far rounding may move a slanted edge, in database units.
inline constexpr double kTolerance = 2;

struct Fault {
  std::string what{};  // "exposes an area twice"
  Point where{};
};

// Whether the exposed shapes cover, within the window, exactly what the drawn ones wind around, and
// nothing twice. They may err only within kTolerance of a slanted edge that is drawn.
//
// It merges nothing. It halves the window until few shapes are left, and then counts how often each
// is covered: in every cell of their grid, or along scan lines where edges are slanted.
std::optional<Fault> find_coverage_fault(const Shapes& drawn, const Shapes& exposed,
                                         const Rect& window);

}  // namespace eblow::osp::layout::check
