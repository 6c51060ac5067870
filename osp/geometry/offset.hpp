#pragma once

#include "osp/geometry/geometry.hpp"

namespace eblow::osp::layout {

// Moves every edge outward, or inward for a negative distance. Edges that part at a corner are
// drawn on until they meet, but each by the distance at most: so a right angle stays square, and a
// sharper tip is cut off. New corners are rounded to the nearest step, alike wherever they lie.
Geometry offset(const Geometry& geometry, Coord distance);

// No point moves farther in x or y: a square corner goes sqrt(2) times the distance, and is
// rounded.
constexpr Coord offset_margin(Coord distance) {
  return distance == 0 ? 0 : 3 * (distance < 0 ? -distance : distance) / 2 + 2;
}

}  // namespace eblow::osp::layout
