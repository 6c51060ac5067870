#pragma once

#include <vector>

#include "osp/fracture/curves/leeway.hpp"

namespace eblow::osp::layout {

// Few shaped shots, and fewer slivers, that write a polygon within the writer's tolerance and with
// the shapes that its beam can form. They stay within the polygon's bounds, which start at (0, 0).
std::vector<Contour> cut_into_shots(const Polygon& polygon, const Leeway& leeway,
                                    const GridWriter& writer);

}  // namespace eblow::osp::layout
