#pragma once

#include <vector>

#include "osp/geometry/geometry.hpp"

// Merging, clipping and slicing. All is exact but where edges cross off the grid: see EdgeNet for
// what moves then. A result does not depend on where its input lies, nor on the input's order. Each
// contour starts at its least corner, and polygons and holes come in the order of those corners.
namespace eblow::osp::layout {

// Everything that some contour winds around, in either sense.
Geometry merge(const Shapes& shapes);
// The same for polygons that may overlap.
Geometry unite(const std::vector<Polygon>& polygons);

Geometry subtract(const Geometry& geometry, const Geometry& removed);
Geometry intersect(const Geometry& one, const Geometry& other);
Geometry clip(const Polygon& polygon, const Rect& window);

// Horizontal slabs of a Manhattan polygon; those stacked with the same span are joined. It is for
// the check, which must not slice with the code that makes jobs; all others take slabs_of().
std::vector<Rect> slice_into_rects(const Polygon& polygon);

// Two horizontal sides, of which one may be a point.
struct Trapezoid {
  Coord bottom = 0;
  Coord top = 0;
  Coord bottom_left = 0;
  Coord bottom_right = 0;
  Coord top_left = 0;
  Coord top_right = 0;
};

// Whether some empty area is cut off from the outside, or joined to it by single points only.
bool encloses_island(const Geometry& geometry);

}  // namespace eblow::osp::layout
