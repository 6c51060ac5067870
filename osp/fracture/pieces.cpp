#include "osp/fracture/pieces.hpp"

#include <array>
#include <map>

#include "lp/support/hash.hpp"
#include "osp/fracture/trapezoids.hpp"
#include "osp/geometry/rect_grid.hpp"

namespace eblow::osp::layout {
namespace {

using Axis = Coord Point::*;

// A straight stretch is at least the reach over this. Shorter ones are the flats of a curve.
constexpr Coord kStretchesInReach = 64;

Axis other_axis(Axis axis) { return axis == &Point::x ? &Point::y : &Point::x; }
Coord length_along(const Rect& rect, Axis axis) { return rect.high.*axis - rect.low.*axis; }

// Moves the rectangles that lie between two upright edges to `rects`, and returns the rest.
Geometry without_upright_stretches(const Polygon& polygon, Coord reach, Rects& rects) {
  const Coord shortest = std::max(reach / kStretchesInReach, Coord{1});
  const auto is_upright = [](const Segment& edge) { return edge.from.x == edge.to.x; };
  std::vector<Segment> edges;
  int long_uprights = 0;
  for_each_edge(polygon, [&](Point from, Point to) {
    edges.push_back({from, to});
    long_uprights += static_cast<int>(from.x == to.x && std::abs(to.y - from.y) >= shortest);
  });
  if (long_uprights < 2) return {polygon};
  const std::size_t before = rects.size();
  for (const Band& band : slice_into_bands(polygon)) {
    if (!is_upright(band.left) || !is_upright(band.right)) continue;
    const Rect rect{{band.left.from.x, band.bottom}, {band.right.from.x, band.top}};
    if (rect.height() < shortest || rect.width() <= 0) continue;
    if (rect.width() > rect.height() && 2 * rect.width() >= reach) continue;  // between two cuts
    rects.push_back(rect);
    for_each_edge(rect.corners(), [&](Point from, Point to) { edges.push_back({to, from}); });
  }
  return rects.size() == before ? Geometry{polygon} : trace(std::move(edges));
}

Geometry without_stretches(const Polygon& polygon, Coord reach, Rects& rects) {
  Geometry rest;
  for (const Polygon& part : without_upright_stretches(polygon, reach, rects)) {
    if (is_manhattan(part)) {
      rest.push_back(part);
      continue;
    }
    Rects flat;
    for (const Polygon& left : without_upright_stretches(flipped(part), reach, flat)) {
      rest.push_back(flipped(left));
    }
    for (const Rect& rect : flat) rects.push_back(flipped(rect));
  }
  return rest;
}

// The lines that cut a length into the fewest equal parts.
std::vector<Coord> even_lines(Coord low, Coord high, Coord reach) {
  const Coord count = divide_up(high - low, reach);
  std::vector<Coord> lines;
  for (Coord i = 1; i < count; ++i) lines.push_back(low + multiply_divide(high - low, i, count));
  return lines;
}

// Where the outline repeats along the axis, as a grating's does, each line goes through the same
// corner of a period. Elsewhere the lines are even.
std::vector<Coord> periodic_lines(const Geometry& geometry, Axis axis, Coord reach) {
  constexpr int kFewestPeriods = 3;
  using Look = std::array<Point, 3>;  // a corner across the axis, and its two edges
  std::vector<std::pair<Coord, Look>> corners;
  for (const Polygon& polygon : geometry) {
    const Contour& ring = polygon.outline;
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Point at = ring[i];
      corners.push_back(
          {at.*axis, Look{Point{at.*other_axis(axis), 0}, ring[(i + 1) % ring.size()] - at,
                          ring[(i + ring.size() - 1) % ring.size()] - at}});
    }
  }
  std::sort(corners.begin(), corners.end());
  const Coord end = corners.back().first;
  std::vector<Coord> lines;
  auto first = corners.begin();
  for (Coord from = first->first; end - from > reach; from = lines.back()) {
    while (first->first <= from) ++first;
    std::map<Look, std::vector<Coord>> places;
    for (auto corner = first; corner->first <= from + 2 * reach; ++corner) {
      places[corner->second].push_back(corner->first);
      if (corner + 1 == corners.end()) break;
    }
    const auto period = std::ranges::find_if(places, [&](const auto& look) {
      return std::ssize(look.second) >= kFewestPeriods && look.second[0] <= from + reach;
    });
    lines.push_back(period == places.end()
                        ? from + (end - from) / divide_up(end - from, reach)
                        : std::ranges::upper_bound(period->second, from + reach)[-1]);
  }
  return lines;
}

// Lines through the middles of all holes, as few as will do.
std::vector<Coord> lines_through_holes(const Polygon& polygon, Axis axis) {
  std::vector<std::pair<Coord, Coord>> spans;  // high, low
  for (const Contour& hole : polygon.holes) {
    spans.emplace_back(bounds(hole).high.*axis, bounds(hole).low.*axis);
  }
  std::sort(spans.begin(), spans.end());
  std::vector<Coord> lines;
  for (const auto& [high, low] : spans) {
    if (lines.empty() || lines.back() < low) lines.push_back(low + (high - low) / 2);
  }
  return lines;
}

}  // namespace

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
  Geometry large;
  Rects boxes;
  for (const Polygon& polygon : geometry) {
    if (is_manhattan(polygon)) {
      add_slabs(polygon, figures.bars);
      continue;
    }
    for (Polygon& part : without_stretches(polygon, writer_.reach, figures.bars)) {
      const Rect box = layout::bounds(part.outline);
      if (std::max(box.width(), box.height()) <= writer_.reach || is_manhattan(part)) {
        cut_to_fit(part, figures);
      } else {
        large.push_back(std::move(part));
        boxes.push_back(box);
      }
    }
  }
  // The teeth of a curved grating are cut along the same lines, so that one character holds
  // several.
  const auto are_nested = [](const Rect& a, const Rect& b) {
    const Rect part = common_part(a, b);
    const auto is_alongside = [&](Axis axis) {
      return 4 * length_along(part, axis) >=
             3 * std::max(length_along(a, axis), length_along(b, axis));
    };
    return is_alongside(&Point::x) || is_alongside(&Point::y);
  };
  for (Rect& box : boxes) box = widened(box, writer_.reach / 8);
  cluster(boxes, are_nested).for_each_set(std::move(large), [&](const Geometry& neighbours) {
    cut_together(neighbours, figures);
  });
}

void Dissector::cut_together(const Geometry& neighbours, Figures& figures) {
  Point lengths;
  for (const Polygon& polygon : neighbours) {
    const Rect box = layout::bounds(polygon.outline);
    lengths = lengths + box.high - box.low;
  }
  const Axis axis = lengths.x >= lengths.y ? &Point::x : &Point::y;
  const std::vector<Coord> lines = periodic_lines(neighbours, axis, writer_.reach);
  for (const Polygon& polygon : neighbours) {
    for (const Polygon& part : cut_across(polygon, axis, lines)) cut_to_fit(part, figures);
  }
}

void Dissector::cut_to_fit(const Polygon& polygon, Figures& figures) {
  if (is_manhattan(polygon)) return add_slabs(polygon, figures.bars);
  const Rect box = layout::bounds(polygon.outline);
  Axis axis = box.width() >= box.height() ? &Point::x : &Point::y;
  std::vector<Coord> lines = even_lines(box.low.*axis, box.high.*axis, writer_.reach);
  if (lines.empty()) {
    lines = lines_through_holes(polygon, axis);
    std::vector<Coord> across = lines_through_holes(polygon, other_axis(axis));
    if (across.size() < lines.size()) {
      lines = std::move(across);
      axis = other_axis(axis);
    }
    std::erase_if(lines,
                  [&](Coord line) { return line <= box.low.*axis || line >= box.high.*axis; });
  }
  // A piece has no stretch left, so that taking it apart again, on a stencil, gives the piece.
  const std::size_t bars = figures.bars.size();
  const Geometry parts = lines.empty() ? without_stretches(polygon, writer_.reach, figures.bars)
                                       : cut_across(polygon, axis, lines);
  if (lines.empty() && figures.bars.size() == bars)
    return figures.pieces.push_back(to_piece(polygon));
  for (const Polygon& part : parts) cut_to_fit(part, figures);
}

PlacedPiece Dissector::to_piece(Polygon polygon) {
  const Rect box = layout::bounds(polygon);
  polygon = mapped(std::move(polygon), [&](Point point) { return point - box.low; });
  const auto start_at_least = [](Contour& ring) {
    std::rotate(ring.begin(), std::min_element(ring.begin(), ring.end()), ring.end());
  };
  start_at_least(polygon.outline);
  for (Contour& hole : polygon.holes) start_at_least(hole);
  std::sort(polygon.holes.begin(), polygon.holes.end());

  std::uint64_t hash = 0;
  for_each_edge(polygon, [&](Point, Point to) { hash = extend_hash(hash, to.x, to.y); });
  const auto [first, end] = known_.equal_range(hash);
  for (auto known = first; known != end; ++known) {
    if (known->second->polygon == polygon) return {known->second, box.low};
  }
  std::vector<Contour> shots = cut_into_trapezoids(polygon, writer_.max_shot);
  auto piece = std::make_shared<const Piece>(
      Piece{std::move(polygon), box.high - box.low, hash, std::move(shots)});
  known_.emplace(hash, piece);
  return {std::move(piece), box.low};
}

}  // namespace eblow::osp::layout
