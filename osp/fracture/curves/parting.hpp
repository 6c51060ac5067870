#pragma once

#include "osp/geometry/rects.hpp"
#include "osp/model/writer.hpp"

namespace eblow::osp::layout {

// Takes merged polygons apart into disjoint rectangles, which it appends, and slanted polygons that
// fit the reach, which it returns.
//
// Straight stretches come off first, and then all that lies far from a slanted edge. The rest is
// cut at places that follow from its own shape, so that equal bends, rings and gratings give equal
// pieces wherever they lie. What breaks a rule of the stencil is cut off its piece.
Geometry part_to_fit(const Geometry& geometry, const GridWriter& writer, Rects& rects);

}  // namespace eblow::osp::layout
