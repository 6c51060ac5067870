#include "osp/check/facing.hpp"

#include <cmath>

#include "osp/check/coverage.hpp"
#include "osp/check/spot.hpp"
#include "osp/geometry/rect_tree.hpp"

namespace eblow::osp::layout::check {
namespace {

// The opening lies to its left.
struct Rim {
  Point from;
  Point to;
  std::size_t polygon;

  Rect box() const {
    Rect rect{from, from};
    rect.include(to);
    return rect;
  }
};

enum class Across : std::uint8_t { opening, membrane };

void add_rims(const Polygon& polygon, std::size_t number, std::vector<Rim>& rims) {
  for_each_edge(polygon, [&](Point from, Point to) { rims.push_back({from, to, number}); });
}

std::vector<Rim> rims_of(const Geometry& openings) {
  std::vector<Rim> rims;
  for (std::size_t i = 0; i < openings.size(); ++i) add_rims(openings[i], i, rims);
  return rims;
}

bool are_opposed(const Rim& a, const Rim& b) {
  constexpr double kCosineSquared = 0.75;  // of 30 degrees
  const Spot u = to_spot(a.to - a.from);
  const Spot v = to_spot(b.to - b.from);
  const double dot = u[0] * v[0] + u[1] * v[1];
  return dot < 0 &&
         dot * dot > kCosineSquared * (u[0] * u[0] + u[1] * u[1]) * (v[0] * v[0] + v[1] * v[1]);
}

bool meet(const Rim& a, const Rim& b) {
  return touches(a.box(), b.box()) && turn(a.from, a.to, b.from) * turn(a.from, a.to, b.to) <= 0 &&
         turn(b.from, b.to, a.from) * turn(b.from, b.to, a.to) <= 0;
}

// From one edge to the part of another that lies on its side in question.
std::optional<double> reach_across(const Rim& own, const Rim& other, Across across) {
  const auto depth = [&](Point point) {
    const auto left = static_cast<double>(cross(own.to - own.from, point - own.from));
    return across == Across::opening ? left : -left;
  };
  const std::array depths{depth(other.from), depth(other.to)};
  if (depths[0] <= 0 && depths[1] <= 0) return std::nullopt;
  std::array ends{to_spot(other.from - own.from), to_spot(other.to - own.from)};
  for (const int end : {0, 1}) {
    if (depths[end] >= 0) continue;
    const double share = depths[end] / (depths[end] - depths[1 - end]);
    for (const int axis : {0, 1})
      ends[end][axis] += share * (ends[1 - end][axis] - ends[end][axis]);
  }
  const Spot way = to_spot(own.to - own.from);
  return std::sqrt(
      std::min({squared_distance(ends[0], {}, way), squared_distance(ends[1], {}, way),
                squared_distance({}, ends[0], ends[1]), squared_distance(way, ends[0], ends[1])}));
}

std::optional<double> width_between(const Rim& a, const Rim& b, Across across) {
  const bool is_same_polygon = a.polygon == b.polygon;
  const bool are_consecutive = is_same_polygon && (a.to == b.from || b.to == a.from);
  if (across == Across::membrane && !are_consecutive && meet(a, b)) return 0;
  if (!are_opposed(a, b)) return std::nullopt;
  if (!are_consecutive && meet(a, b)) return 0;
  if (across == Across::opening && !is_same_polygon) return std::nullopt;
  const std::optional<double> there = reach_across(a, b, across);
  const std::optional<double> back = reach_across(b, a, across);
  if (!there || !back) return std::nullopt;
  return std::max(*there, *back);
}

// With itself, a list has each pair looked at once.
std::optional<Gap> narrowest_between(const std::vector<Rim>& own, const std::vector<Rim>& others,
                                     Across across, double bound) {
  Rects boxes;
  for (const Rim& rim : others) boxes.push_back(rim.box());
  const RectTree tree(boxes);
  std::optional<Gap> least;
  for (std::size_t i = 0; i < own.size(); ++i) {
    const Rect near = widened(own[i].box(), std::llround(std::ceil(bound)));
    tree.for_each_touching(near, [&](std::size_t other, const Rect& box) {
      if (&own == &others && other <= i) return;
      const std::optional<double> width = width_between(own[i], others[other], across);
      if (!width || *width >= bound) return;
      bound = *width;
      const Coord reach = std::llround(std::ceil(bound)) + 1;
      least = {bound, common_part(own[i].box(), widened(box, reach))};
      least->where.include(common_part(box, widened(own[i].box(), reach)));
    });
  }
  return least;
}

// Douglas and Peucker's way: keep the corner that is farthest off, and go on to either side of it.
Contour smoothed(const Contour& contour) {
  const auto at = [&](std::size_t i) { return to_spot(contour[i % contour.size()] - contour[0]); };
  std::vector<bool> is_kept(contour.size());
  is_kept[0] = true;
  std::vector<std::pair<std::size_t, std::size_t>> open{{0, contour.size()}};
  while (!open.empty()) {
    const auto [first, last] = open.back();
    open.pop_back();
    std::pair<double, std::size_t> farthest{kRounding * kRounding, 0};
    for (std::size_t i = first + 1; i < last; ++i) {
      const double square = squared_distance(at(i), at(first), at(last));
      if (square > farthest.first) farthest = {square, i};
    }
    if (farthest.second == 0) continue;
    is_kept[farthest.second] = true;
    open.insert(open.end(), {{first, farthest.second}, {farthest.second, last}});
  }
  Contour kept;
  for (std::size_t i = 0; i < contour.size(); ++i) {
    if (is_kept[i]) kept.push_back(contour[i]);
  }
  return kept.size() < 3 ? contour : kept;
}

// Finely drawn curves zigzag on the grid, and their tiny edges would face each other.
Geometry without_noise(const Geometry& openings) {
  Geometry calm = openings;
  for (Polygon& polygon : calm) {
    if (is_manhattan(polygon)) continue;
    polygon.outline = smoothed(polygon.outline);
    for (Contour& hole : polygon.holes) hole = smoothed(hole);
  }
  return calm;
}

}  // namespace

std::optional<Gap> narrowest_opening(const Geometry& openings, double bound) {
  const std::vector<Rim> rims = rims_of(without_noise(openings));
  std::optional<Gap> least = narrowest_between(rims, rims, Across::opening, bound);
  for (const Polygon& polygon : openings) {
    const Rect box = bounds(polygon);
    const auto side = static_cast<double>(std::min(box.width(), box.height()));
    if (side < (least ? least->width : bound)) least = {side, box};
  }
  return least;
}

std::optional<Gap> thinnest_bridge(const Geometry& openings, double bound) {
  const std::vector<Rim> rims = rims_of(without_noise(openings));
  return narrowest_between(rims, rims, Across::membrane, bound);
}

std::optional<Gap> thinnest_bridge_between(const Geometry& own,
                                           const std::vector<const Polygon*>& others,
                                           double bound) {
  const Rect near = widened(bounds(own), std::llround(std::ceil(bound)));
  std::vector<Rim> foreign;
  for (const Polygon* polygon : others) add_rims(*polygon, own.size(), foreign);
  std::erase_if(foreign, [&](const Rim& rim) { return !touches(rim.box(), near); });
  if (foreign.empty()) return std::nullopt;
  return narrowest_between(rims_of(own), foreign, Across::membrane, bound);
}

// A box that grows on all sides meets an edge only once neither an axis nor the edge parts them.
Gap distance_from_box(const Polygon& polygon, const Rect& box) {
  Gap least{std::numeric_limits<double>::infinity()};
  for_each_edge(polygon, [&](Point from, Point to) {
    const Rect edge = Rim{from, to, 0}.box();
    auto gap = static_cast<double>(std::max({box.low.x - edge.high.x, edge.low.x - box.high.x,
                                             box.low.y - edge.high.y, edge.low.y - box.high.y}));
    if (gap < least.width && edge.width() > 0 && edge.height() > 0) {
      std::vector<double> sides;
      for (const Point corner : box.corners()) {
        sides.push_back(static_cast<double>(cross(to - from, corner - from)) /
                        static_cast<double>(edge.width() + edge.height()));
      }
      gap = std::max({gap, std::ranges::min(sides), -std::ranges::max(sides)});
    }
    if (gap < least.width) least = {gap, edge};
  });
  return least;
}

}  // namespace eblow::osp::layout::check
