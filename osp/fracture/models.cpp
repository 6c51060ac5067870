#include "osp/fracture/models.hpp"

#include <bit>
#include <unordered_map>

#include "osp/fracture/contours.hpp"
#include "osp/fracture/curves/spot.hpp"

namespace eblow::osp::layout {
namespace {

// A wide tolerance is meant for stairs, and must not change the size of what is small.
constexpr double kMostAreaChange = 0.1;

// Whether the corners of one ring, shifted, lie near the edges of another, and in their order.
bool runs_along(const Contour& ring, Point shift, const Contour& other, double distance) {
  const auto is_near = [&](Point corner, std::size_t edge) {
    return distance_to_edge(to_spot(corner + shift), to_spot(other[edge % other.size()]),
                            to_spot(other[(edge + 1) % other.size()])) <= distance;
  };
  std::size_t edge = 0;
  while (edge < other.size() && !is_near(ring[0], edge)) ++edge;
  if (edge == other.size()) return false;
  // The first corner may have been met at the end of the edges that it is near, and not their
  // start.
  const std::size_t end = edge + other.size() + 1;
  for (const Point corner : ring) {
    while (edge < end && !is_near(corner, edge)) ++edge;
    if (edge == end) return false;
  }
  return true;
}

std::vector<Segment> cuts_of(const Piece& piece) {
  std::vector<Segment> cuts;
  for_each_edge(piece.polygon, [&](Point from, Point to) {
    if ((from.x == to.x || from.y == to.y) && !piece.leeway.is_flat(from, to))
      cuts.push_back({from, to});
  });
  return cuts;
}

bool has_cut(const Polygon& model, Point shift, const Segment& cut, double distance) {
  const auto axis = cut.from.x == cut.to.x ? &Point::x : &Point::y;
  const auto is_near = [&](Point own, Point wanted) {
    return (own + shift).*axis == wanted.*axis &&
           length_of(to_spot(own + shift - wanted)) <= distance;
  };
  bool has = false;
  for_each_edge(
      model, [&](Point from, Point to) { has |= is_near(from, cut.from) && is_near(to, cut.to); });
  return has;
}

// Where the model lies on the piece. It is centred, unless cuts hold it to a side.
std::optional<Point> shift_onto(const Piece& piece, const std::vector<Segment>& cuts,
                                const Piece& model, double distance) {
  const Point spare = piece.size - model.size;
  const auto shifts = [&](Coord length) {
    return length == 0 || cuts.empty() ? std::vector{length / 2}
                                       : std::vector{length / 2, Coord{0}, length};
  };
  for (const Coord x : shifts(spare.x)) {
    for (const Coord y : shifts(spare.y)) {
      const Point shift{x, y};
      const auto is_kept = [&](const Segment& cut) {
        return has_cut(model.polygon, shift, cut, distance);
      };
      if (std::ranges::all_of(cuts, is_kept) &&
          runs_along(model.polygon.outline, shift, piece.polygon.outline, distance) &&
          runs_along(piece.polygon.outline, -shift, model.polygon.outline, distance)) {
        return shift;
      }
    }
  }
  return std::nullopt;
}

}  // namespace

void Models::add(const std::shared_ptr<const Piece>& model) {
  if (writer_.tolerance == 0 || !model->polygon.holes.empty()) return;
  const auto [first, end] = by_size_.equal_range(model->size);
  const auto is_same = [&](const auto& known) { return known.second.piece->hash == model->hash; };
  if (std::none_of(first, end, is_same))
    by_size_.emplace(model->size, Model{model, area(model->polygon)});
}

std::optional<PlacedPiece> Models::model_for(const Piece& piece) const {
  if (by_size_.empty() || !piece.polygon.holes.empty()) return std::nullopt;
  double distance = allowed_deviation(writer_);
  for (const Leeway::Gap& gap : piece.leeway.gaps_near({{}, piece.size})) {
    distance = std::min(distance, gap.room());
  }
  const auto most = static_cast<Coord>(2 * distance);
  const double own_area = area(piece.polygon);
  std::vector<const Model*> near;
  for (auto known = by_size_.lower_bound(piece.size - Point{most, most});
       known != by_size_.end() && known->first.x <= piece.size.x + most; ++known) {
    const Model& model = known->second;
    if (model.piece->hash == piece.hash) return PlacedPiece{model.piece};
    if (std::abs(known->first.y - piece.size.y) <= most) near.push_back(&model);
  }
  const auto misfit = [&](const Model* model) { return std::abs(model->area - own_area); };
  std::ranges::sort(
      near, {}, [&](const Model* model) { return std::pair(misfit(model), model->piece->hash); });
  const std::vector<Segment> cuts = cuts_of(piece);
  for (const Model* model : near) {
    if (misfit(model) > kMostAreaChange * own_area) break;
    if (const std::optional<Point> shift = shift_onto(piece, cuts, *model->piece, distance)) {
      return PlacedPiece{model->piece, *shift};
    }
  }
  return std::nullopt;
}

void Models::stand_in(std::vector<PlacedPiece>& pieces,
                      const std::function<bool(const Rect&, const Rect&)>& may_move) const {
  if (by_size_.empty()) return;
  std::unordered_map<std::shared_ptr<const Piece>, PlacedPiece> known;
  for (PlacedPiece& placed : pieces) {
    const auto [found, is_new] = known.try_emplace(placed.piece, PlacedPiece{placed.piece});
    PlacedPiece& stand_in = found->second;
    const std::optional<PlacedPiece> model = is_new ? model_for(*placed.piece) : std::nullopt;
    if (model && model->piece->hash != placed.piece->hash) {
      Piece copy{model->piece->polygon, model->piece->size, model->piece->hash,
                 placed.piece->shots};
      for (Contour& shot : copy.shots) {
        for (Point& corner : shot) corner = corner - model->at;
      }
      copy.drawn = placed.piece;
      copy.drawn_at = -model->at;
      stand_in = {std::make_shared<const Piece>(std::move(copy)), model->at};
    }
    if (may_move(placed.bounds(), stand_in.bounds() + placed.at)) {
      placed = {stand_in.piece, stand_in.at + placed.at};
    }
  }
}

void unify_alike(std::vector<PlacedPiece>& pieces, const GridWriter& writer) {
  if (writer.tolerance == 0) return;
  std::map<std::uint64_t, std::pair<std::size_t, std::shared_ptr<const Piece>>> kinds;
  for (const PlacedPiece& placed : pieces) {
    ++kinds.try_emplace(placed.piece->hash, 0, placed.piece).first->second.first;
  }
  // Counts within a factor of four rank alike, so that all windows of a layer choose much the same.
  std::vector<std::pair<std::size_t, std::shared_ptr<const Piece>>> ranked;
  ranked.reserve(kinds.size());
  for (const auto& [hash, kind] : kinds)
    ranked.emplace_back(std::bit_width(kind.first) / 2, kind.second);
  std::ranges::stable_sort(ranked, std::greater(), [](const auto& kind) { return kind.first; });
  Models models(writer);
  for (const auto& [rank, piece] : ranked) {
    if (!models.model_for(*piece)) models.add(piece);
  }
  models.stand_in(pieces, [](const Rect&, const Rect&) { return true; });
}

PlacedPiece as_drawn(const PlacedPiece& placed) {
  if (!placed.piece->drawn) return placed;
  return {placed.piece->drawn, placed.at + placed.piece->drawn_at};
}

}  // namespace eblow::osp::layout
