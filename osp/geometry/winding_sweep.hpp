#pragma once

#include "osp/geometry/edge_net.hpp"
#include "osp/geometry/geometry.hpp"

namespace eblow::osp::layout {

// Which winding numbers count as covered.
enum class FillRule { positive, not_zero, at_least_two };

// The covered area. Pieces that meet at a point are separate polygons. Each contour starts at its
// least corner, and polygons and holes come in the order of those corners.
Geometry covered_area(const EdgeNet& net, FillRule rule);

}  // namespace eblow::osp::layout
