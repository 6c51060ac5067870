#pragma once

#include <vector>

#include "osp/fracture/curves/leeway.hpp"
#include "osp/fracture/curves/spot.hpp"

namespace eblow::osp::layout {

struct Knot {
  Spot at{};             // its height is whole
  bool is_firm = false;  // the edge that leads to it is upright, and may not move
};

// From the bottom up. Two knots at one height are the ends of a flat.
using Side = std::vector<Knot>;

// A part of a polygon that every horizontal line crosses once. It ends where the polygon forks, and
// at each horizontal edge that may not move.
struct Run {
  Side left{};
  Side right{};

  Coord bottom() const { return nearest_step(left.front().at.y); }
  Coord top() const { return nearest_step(left.back().at.y); }
};

std::vector<Run> slice_into_runs(const Polygon& polygon, const Leeway& leeway);

// Replaces `part` by the side between two heights, without flats at those.
void side_between(const Side& side, Coord bottom, Coord top, Side& part);

}  // namespace eblow::osp::layout
