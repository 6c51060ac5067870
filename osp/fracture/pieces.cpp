#include "osp/fracture/pieces.hpp"

#include "lp/support/hash.hpp"
#include "osp/fracture/curves/curve_shots.hpp"
#include "osp/fracture/curves/parting.hpp"

namespace eblow::osp::layout {

Polygon in_normal_form(Polygon polygon) {
  const Rect box = bounds(polygon.outline);
  polygon = mapped(std::move(polygon), [&](Point point) { return point - box.low; });
  const auto start_at_least = [](Contour& ring) {
    std::rotate(ring.begin(), std::min_element(ring.begin(), ring.end()), ring.end());
  };
  start_at_least(polygon.outline);
  for (Contour& hole : polygon.holes) start_at_least(hole);
  std::sort(polygon.holes.begin(), polygon.holes.end());
  return polygon;
}

Polygon PlacedPiece::polygon() const {
  return mapped(piece->polygon, [&](Point point) { return point + at; });
}

bool PlacedPiece::operator==(const PlacedPiece& other) const {
  return at == other.at && piece->hash == other.piece->hash &&
         (piece == other.piece || piece->polygon == other.piece->polygon);
}

void Figures::add(const Figures& other, Point shift) {
  for (const Rect& bar : other.bars) bars.push_back(bar + shift);
  for (const PlacedPiece& placed : other.pieces)
    pieces.push_back({placed.piece, placed.at + shift});
}

Rect Figures::bounds() const {
  Rect all = bounds_of(bars);
  for (const PlacedPiece& placed : pieces) all.include(placed.bounds());
  return all;
}

void Dissector::dissect(const Geometry& geometry, Figures& figures) {
  if (is_manhattan(geometry)) return dissect(geometry, {}, figures);
  dissect(geometry, Leeway(geometry, writer_), figures);
}

void Dissector::dissect(const Geometry& geometry, const Leeway& leeway, Figures& figures) {
  for (Polygon& part : part_to_fit(geometry, writer_, figures.bars)) {
    figures.pieces.push_back(to_piece(std::move(part), leeway));
  }
}

PlacedPiece Dissector::to_piece(Polygon polygon) {
  const Leeway leeway({polygon}, writer_);
  return to_piece(std::move(polygon), leeway);
}

PlacedPiece Dissector::to_piece(Polygon polygon, const Leeway& leeway) {
  const Rect box = layout::bounds(polygon);
  Leeway own = leeway.of_part(polygon, -box.low);
  polygon = in_normal_form(std::move(polygon));

  std::uint64_t hash = 0;
  for_each_edge(polygon, [&](Point, Point to) { hash = extend_hash(hash, to.x, to.y); });
  const auto [first, end] = known_.equal_range(hash);
  for (auto known = first; known != end; ++known) {
    if (known->second->polygon == polygon && known->second->leeway == own)
      return {known->second, box.low};
  }
  std::vector<Contour> shots = cut_into_shots(polygon, own, writer_);
  auto piece = std::make_shared<const Piece>(
      Piece{std::move(polygon), box.high - box.low, hash, std::move(shots), std::move(own)});
  known_.emplace(hash, piece);
  return {std::move(piece), box.low};
}

}  // namespace eblow::osp::layout
