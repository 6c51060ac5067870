#pragma once

#include "osp/geometry/rects.hpp"
#include "osp/model/control.hpp"

namespace eblow::osp::design {

// Many unit squares of the rectangles, no two of which fit one square of side `span`.
// The rectangles may overlap.
layout::Rects spaced_points(layout::Rects rects, layout::Coord span, const Poll& poll);

}  // namespace eblow::osp::design
