#pragma once

#include <vector>

#include "osp/fracture/contours.hpp"

namespace eblow::osp::layout {

// The area between two edges of a polygon, from one height to another. Nothing in it is rounded.
struct Band {
  Coord bottom = 0;
  Coord top = 0;
  Segment left{};
  Segment right{};
};

std::vector<Band> slice_into_bands(const Polygon& polygon);

// Variable-shaped shots that write the polygon: trapezoids and triangles along one axis, whichever
// takes fewer. Corners on a slanted edge are rounded to the nearest step.
std::vector<Contour> cut_into_trapezoids(const Polygon& polygon, Coord max_shot);

}  // namespace eblow::osp::layout
