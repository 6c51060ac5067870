#pragma once

#include <vector>

#include "osp/job/match/matcher.hpp"
#include "osp/job/shot_list.hpp"
#include "osp/layout/layer_view.hpp"

namespace eblow::osp::layout {

struct WrittenTile {
  TileShots shots{};
  std::vector<Point> plain_centres{};  // of the shots that it takes without a stencil, doubled
};

// Works out one tile from the shapes within halo_for() of it, which are seen from its corner.
//
// The seams come first. The two tiles of a seam each match the same strip along it, and so agree on
// the shots that cross it without knowing of each other. The tile then writes what those leave,
// with `inner_patterns`: the same one, or an empty one where time is short.
WrittenTile write_tile(const LayerView& view, const Shapes& shapes, const TileGrid& grid,
                       Coord tile, const StencilPatterns& on_stencil,
                       const StencilPatterns& inner_patterns, const Poll& poll);

}  // namespace eblow::osp::layout
