#include "osp/job/leftovers.hpp"

#include "osp/fracture/contours.hpp"
#include "osp/fracture/curves/rows.hpp"
#include "osp/fracture/models.hpp"
#include "osp/geometry/rect_grid.hpp"

namespace eblow::osp::layout {
namespace {

// Its bars are single shots.
std::int64_t cost_of(const Figures& shaped, const GridWriter& writer) {
  ShotCount count;
  for (const Rect& bar : shaped.bars) {
    count += {1, std::min(bar.width(), bar.height()) < writer.min_shot ? 1 : 0};
  }
  for (const PlacedPiece& placed : shaped.pieces) {
    for (const Contour& shot : placed.piece->shots) count += count_of(shot, writer);
  }
  return count.cost();
}

// Each polygon that the figures make together, as one piece of any size.
Figures joined(const Figures& figures, Dissector& dissector) {
  Geometry parts;
  std::vector<std::pair<const Leeway*, Point>> leeways;
  for (const Rect& rect : disjoint_union(figures.bars)) parts.push_back({rect.corners()});
  for (const PlacedPiece& placed : figures.pieces) {
    parts.push_back(placed.polygon());
    leeways.emplace_back(&placed.piece->leeway, placed.at);
  }
  const Leeway leeway = Leeway::joined(leeways);
  Figures whole;
  for (Polygon& polygon : put_together(parts)) {
    whole.pieces.push_back(dissector.to_piece(std::move(polygon), leeway));
  }
  return whole;
}

void add_all(const Figures& shaped, ShotList& shots) {
  shots.rects.insert(shots.rects.end(), shaped.bars.begin(), shaped.bars.end());
  for (const PlacedPiece& placed : shaped.pieces) add_shots(placed, shots);
}

}  // namespace

void add_shots(const PlacedPiece& placed, ShotList& shots) {
  for (const Contour& shot : placed.piece->shots) {
    if (shot.size() == 4 && is_manhattan(shot)) {
      shots.rects.push_back(bounds(shot) + placed.at);
      continue;
    }
    for (Point& corner : shots.trapezoids.emplace_back(shot)) corner = corner + placed.at;
  }
}

ShotList cut_leftovers(Cover cover, const GridWriter& writer) {
  ShotList shots{std::move(cover.character_shots)};
  Figures& shaped = cover.shaped;
  for (PlacedPiece& placed : shaped.pieces) placed = as_drawn(placed);
  std::erase_if(shaped.pieces, [&](const PlacedPiece& placed) {
    if (placed.piece->leeway.has_cuts(placed.piece->polygon)) return false;
    add_shots(placed, shots);
    return true;
  });
  if (shaped.pieces.empty()) {
    add_all(shaped, shots);
    return shots;
  }

  Rects boxes = shaped.bars;
  for (const PlacedPiece& placed : shaped.pieces) boxes.push_back(placed.bounds());
  std::vector<std::size_t> numbers(boxes.size());
  std::iota(numbers.begin(), numbers.end(), 0);
  Dissector dissector(writer);
  cluster(boxes, share_an_edge).for_each_set(std::move(numbers), [&](const auto& members) {
    Figures near;
    for (const std::size_t member : members) {
      if (member < shaped.bars.size()) {
        near.bars.push_back(shaped.bars[member]);
      } else {
        near.pieces.push_back(shaped.pieces[member - shaped.bars.size()]);
      }
    }
    if (members.size() > 1 && !near.pieces.empty()) {
      Figures whole = joined(near, dissector);
      if (cost_of(whole, writer) <= cost_of(near, writer)) near = std::move(whole);
    }
    add_all(near, shots);
  });
  return shots;
}

}  // namespace eblow::osp::layout
