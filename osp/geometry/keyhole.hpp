#pragma once

#include "osp/geometry/geometry.hpp"

namespace eblow::osp::layout {

// One contour that winds around just what the polygon covers. Each hole hangs on a slit without
// width, which runs from corner to corner and crosses no edge. Takes about linear time.
Contour to_keyhole(const Polygon& polygon);

}  // namespace eblow::osp::layout
