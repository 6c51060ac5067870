#pragma once

#include "osp/geometry/geometry.hpp"

namespace eblow::osp::layout::check {

struct Overhang {
  Coord length = 0;
  Rect where{};             // the cell that was reached last, or one that is cut off
  bool is_cut_off = false;  // some membrane is not reached at all
};

// Floods the membrane from the bounds of the openings, which start at (0, 0), on a raster of this
// pitch. A diagonal step counts as one, and a cell with any membrane in it lets the flood pass. So
// the length is never more than the true one. It is less by about two cells, and may be much less
// where an opening is narrower than three.
Overhang measure_overhang(const Geometry& openings, Coord pitch);

}  // namespace eblow::osp::layout::check
