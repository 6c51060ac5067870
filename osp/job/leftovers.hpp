#pragma once

#include "osp/job/match/matcher.hpp"
#include "osp/job/shot_list.hpp"

namespace eblow::osp::layout {

// The shots of a cover. Pieces that no character took are cut together with the shaped shots
// beside them, since they were parted only for the characters' sake.
ShotList cut_leftovers(Cover cover, const GridWriter& writer);

// Adds the shaped shots of a polygon with slanted edges.
void add_shots(const PlacedPiece& placed, ShotList& shots);

}  // namespace eblow::osp::layout
