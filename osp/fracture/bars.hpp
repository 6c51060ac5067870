#pragma once

#include "osp/fracture/rect_cutter.hpp"
#include "osp/geometry/slabs.hpp"

namespace eblow::osp::layout {

// Cuts the area of disjoint rectangles into *bars*: rectangles that take few shots together, and
// that keep long wires whole. The bars of a polygon depend on its shape alone, and lie together.
Rects cut_into_bars(const Rects& disjoint, RectCutter& cutter);

// Cuts anew the polygons in which much hangs on a few rails, such as the power lines of a row of
// cells. Each rail becomes one bar, so that what hangs on it is cut alike whatever lies opposite.
// That takes more shots, but more of the bars repeat.
Rects set_rails_apart(const Rects& bars, Coord reach, RectCutter& cutter);

}  // namespace eblow::osp::layout
