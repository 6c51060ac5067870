#pragma once

#include "osp/geometry/rects.hpp"
#include "osp/model/writer.hpp"

// The rules for making one character, on the maker's side and for slanted shapes. They may err on
// the safe side.
namespace eblow::osp::layout {

// Where a polygon is narrower than an opening may be, or its own gaps than a bridge.
Rects thin_places(const Polygon& polygon, const GridWriter& writer);

// Whether some of the membrane is farther from the openings' bounds than it may hang.
bool hangs_too_far(const Geometry& openings, const GridWriter& writer);

bool opens_too_much(double open_area, const GridWriter& writer);

// Whether merged polygons obey all rules as one character.
bool can_be_made(const Geometry& openings, const GridWriter& writer);

}  // namespace eblow::osp::layout
