#pragma once

#include <vector>

#include "osp/geometry/rects.hpp"

// Taking rectangles out of slanted polygons. No slanted edge is cut, so nothing is rounded.
namespace eblow::osp::layout {

// The rectangles are disjoint, lie within the polygons, and cross no slanted edge.
Geometry without_rects(const Geometry& polygons, const Rects& rects);

// A *stretch* lies between two parallel edges along an axis, and is no wider than long.
struct StretchLimits {
  Coord shortest = 0;
  Coord widest = 0;
  Coord stub = 0;  // that it leaves at each end
};

// Moves the stretches to `rects`, and returns the rest.
Geometry without_stretches(const Polygon& polygon, const StretchLimits& limits, Rects& rects);

// Replaces the slanted edges by stairs. Each stair gets a box, of about `step` at most, and outside
// those boxes the result winds as the ring does.
Contour to_stairs(const Contour& ring, Coord step, Rects& boxes);

// The same for a polygon, as slabs.
Rects to_stairs(const Polygon& polygon, Coord step, Rects& boxes);

}  // namespace eblow::osp::layout
