#pragma once

#include "osp/fracture/rect_cutter.hpp"
#include "osp/fracture/slabs.hpp"

namespace eblow::osp::layout {

// Cuts the area of disjoint rectangles into *bars*: rectangles that take few shots together, and
// that keep long wires whole. The bars of a polygon depend on its shape alone, and lie together.
Rects cut_into_bars(const Rects& disjoint, RectCutter& cutter);

}  // namespace eblow::osp::layout
