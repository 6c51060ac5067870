#pragma once

#include <cstdint>
#include <vector>

#include "osp/geometry/geometry.hpp"

namespace eblow::osp::layout {

struct Tile {
  std::int64_t number = 0;  // row by row from the lower left, counting the empty ones
  Rect window{};
  Geometry geometry{};
};

// Cuts the geometry's bounds into the fewest equal tiles of at most `max_side`, at
// start + floor(size * i / n). Returns those that are not empty, in order.
std::vector<Tile> cut_into_tiles(Geometry geometry, Coord max_side);

}  // namespace eblow::osp::layout
