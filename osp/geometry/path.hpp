#pragma once

#include "osp/geometry/geometry.hpp"

namespace eblow::osp::layout {

struct Path {
  Contour spine{};
  Coord width = 0;
  // How far it reaches beyond its first and its last point; may be negative.
  double begin_extension = 0;
  double end_extension = 0;
  bool has_round_ends = false;
};

// The contour that winds around a path's area, as KLayout draws it; it may cross itself. Corners
// are mitred, and cut off half a width beyond the spine where they are sharper than a right angle.
// Where an inner mitre would lie more than half a width behind a leg's other end, that side goes by
// way of the spine. A round end, unlike KLayout's, stays within one step of the true curve.
// Its corners lie just outside the curve and its sides cut into it, so that the area is nearly
// true. The width and the tips are exact.
Contour outline(const Path& path);

}  // namespace eblow::osp::layout
