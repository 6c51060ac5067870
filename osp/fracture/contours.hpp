#pragma once

#include <vector>

#include "osp/geometry/geometry.hpp"

// Cutting slanted polygons along the axes. Only the points where a cut crosses an edge are rounded.
namespace eblow::osp::layout {

struct Segment {
  Point from{};
  Point to{};
};

inline Rect bounds(const Segment& segment) {
  Rect box{segment.from, segment.from};
  box.include(segment.to);
  return box;
}

// The x of a segment's line at a height, to the nearest step. It does not depend on the direction.
Coord x_at(const Segment& segment, Coord y);

// Joins directed edges, which have the area on their left, into polygons. Horizontal and vertical
// edges cancel where they run against each other. Slanted ones must not cross.
Geometry trace(std::vector<Segment> edges);

// Joins parts that meet along horizontal and vertical edges.
Geometry put_together(const Geometry& parts);

// The polygons between neighbouring lines, which lie across the axis at these sorted positions.
Geometry cut_across(const Polygon& polygon, Coord Point::*axis, const std::vector<Coord>& lines);

// Winds around the points of the window as the contour does, and around no others.
Contour clamped(const Contour& contour, const Rect& window);

}  // namespace eblow::osp::layout
