#pragma once

#include <vector>

#include "osp/job/match/matcher.hpp"
#include "osp/job/shot_list.hpp"
#include "osp/layout/scene.hpp"

namespace eblow::osp::layout {

struct WrittenTile {
  TileShots shots{};
  std::vector<Point> plain_centres{};  // of the shots that it takes without a stencil, doubled
};

// Works out one tile from the shapes within halo_for() of it, which are seen from its corner.
//
// The seams come first. The two tiles of a seam each match the same strip along it, and so agree on
// the shots that cross it without knowing of each other. The tile then writes what those leave,
// with `inner_alphabet`: the same one, or an empty one where time is short.
WrittenTile write_tile(const Scene& scene, const Shapes& shapes, const TileGrid& grid, Coord tile,
                       const Alphabet& alphabet, const Alphabet& inner_alphabet, const Poll& poll);

}  // namespace eblow::osp::layout
