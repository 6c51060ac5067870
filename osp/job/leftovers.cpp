#include "osp/job/leftovers.hpp"

namespace eblow::osp::layout {

void add_shots(const PlacedPiece& placed, ShotList& shots) {
  for (const Contour& shot : placed.piece->shots) {
    for (Point& corner : shots.trapezoids.emplace_back(shot)) corner = corner + placed.at;
  }
}

ShotList cut_leftovers(Cover cover, const GridWriter& /*writer*/) {
  ShotList shots{std::move(cover.character_shots), std::move(cover.shaped.bars)};
  for (const PlacedPiece& placed : cover.shaped.pieces) add_shots(placed, shots);
  return shots;
}

}  // namespace eblow::osp::layout
