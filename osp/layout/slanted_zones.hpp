#pragma once

#include <vector>

#include "osp/geometry/rects.hpp"

// Results are rounded where slanted edges cross or are cut. So that every window sees the same
// corners, those edges are worked in *zones*: rectangles that follow from the shapes near them
// alone.
namespace eblow::osp::layout {

// The same drawn shapes, so sorted that a contour is always a slanted one.
Shapes sorted_by_slant(Shapes shapes, const Rect& area);

struct ZoneSizes {
  Coord margin = 0;  // how far an edge bears on the result
  Coord side = 1;    // of the largest zone
};

// Adds the zones of a contour that touch an area. They hold all that is within the margin of its
// slanted edges. A small contour lies whole in one, and a large one is divided from its corner.
// Outside them, the area that it covers is added to `rects`.
void add_zones(const Contour& contour, ZoneSizes sizes, const Rect& area, Rects& zones,
               Rects& rects);

// Zones that are worked together, and the part of them for which no other group answers.
struct ZoneGroup {
  Rects zones{};
  Rects own{};
};

// Those that touch the window. Zones that touch each other are one group if they are small
// together; otherwise each is one, and the larger of two has what they share. It needs the zones
// that come within `side` of the window.
std::vector<ZoneGroup> group_zones(const Rects& zones, Coord side, const Rect& window);

// Winds around the points inside the area as the contour does. Its slanted edges there stay whole,
// and nothing else is left of it that lies outside.
Contour trimmed(const Contour& contour, const Rect& area);

}  // namespace eblow::osp::layout
