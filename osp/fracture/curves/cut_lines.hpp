#pragma once

#include <vector>

#include "osp/geometry/rects.hpp"

// Where polygons are cut into pieces. Every place follows from the shape, and not from where it
// lies.
namespace eblow::osp::layout {

// Lines that lie across an axis, at these sorted positions.
struct CutLines {
  Coord Point::*axis = &Point::x;
  std::vector<Coord> at{};
};

// Those that cut the box into the fewest equal parts of at most `pitch`.
CutLines even_lines(const Rect& box, Coord Point::*axis, Coord pitch);

// Where the outline repeats along the axis, as a grating's does, each line goes through the same
// corner of a period. Elsewhere they are a pitch apart, so that a straight wire gives equal pieces.
CutLines periodic_lines(const Geometry& geometry, Coord Point::*axis, Coord pitch);

// The lines of a square lattice that come near a slanted edge.
CutLines lattice_lines(const Polygon& polygon, Coord Point::*axis, Point origin, Coord pitch);

// Through the middles of all holes, as few as will do.
CutLines lines_through_holes(const Polygon& polygon);

// Cuts along the lines, but not where that would leave a tip, or a part thinner than `thinnest`.
Geometry cut_cleanly(const Polygon& polygon, const CutLines& lines, Coord thinnest);

// Disjoint boxes of whole squares of this pitch, which hold the slanted edges' boxes with room to
// spare. Equal curves get equal ones, whatever the polygon does far from them.
Rects zones_around(Rects boxes, Coord pitch);

}  // namespace eblow::osp::layout
