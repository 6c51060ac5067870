#pragma once

#include "osp/geometry/rects.hpp"
#include "osp/model/control.hpp"

namespace eblow::osp::design {

// How far a legal job may fall short of a layer's outlines. Both are 0 without slanted edges.
struct Leeway {
  layout::Coord rounding = 0;
  layout::Coord tolerance = 0;  // only for merged polygons with a slanted edge
};

// A slanted shape is sampled in horizontal strips.
struct Strips {
  layout::Coord pitch = 1;  // the largest; a small shape gets a finer one
  bool abut = false;        // else each is one step high, and so fits thin shapes too
};

// Rectangles within `window` that every legal job exposes. They may overlap.
// `shapes` are all that touch `seen`, which holds the window.
layout::Rects certain_area(layout::Shapes shapes, const layout::Rect& seen,
                           const layout::Rect& window, Leeway leeway, Strips strips,
                           const Poll& poll);

}  // namespace eblow::osp::design
