#pragma once

#include <cstddef>
#include <vector>

#include "osp/geometry/geometry.hpp"

namespace eblow::osp::layout {

// The same area, exactly, as contours without holes and of at most `max_points` (at least 4), which
// is all that GDSII can hold. A Manhattan polygon that needs it is sliced into rectangles. Any
// other is cut from corner to corner only, since a new point would have to be rounded.
// Throws InputError past limits::kPatternCorners or limits::kPatternHoles.
std::vector<Contour> to_plain_contours(const Polygon& polygon, std::size_t max_points);

}  // namespace eblow::osp::layout
