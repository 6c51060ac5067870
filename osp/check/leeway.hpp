#pragma once

#include "osp/check/coverage.hpp"
#include "osp/check/wanted_layer.hpp"

namespace eblow::osp::layout::check {

struct LeewayCoverage {
  Coverage coverage{};
  bool has_looked_afar = false;  // so it may not hold for another window with the same shapes
};

// As compare_coverage(), where the outline of each merged polygon with a slanted edge may move by
// the tolerance. `around` are the layer's shapes around the window, as far as an edge may move.
LeewayCoverage compare_within_tolerance(const WantedLayer& wanted, const WantedShapes& around,
                                        const Shapes& exposed, const Rect& window, Coord tolerance);

}  // namespace eblow::osp::layout::check
