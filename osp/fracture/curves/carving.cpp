#include "osp/fracture/curves/carving.hpp"

#include "osp/fracture/trapezoids.hpp"
#include "osp/geometry/slabs.hpp"

namespace eblow::osp::layout {
namespace {

Geometry without_upright_stretches(const Polygon& polygon, const StretchLimits& limits,
                                   Rects& rects) {
  const auto is_upright = [](const Segment& edge) { return edge.from.x == edge.to.x; };
  int long_uprights = 0;
  for_each_edge(polygon, [&](Point from, Point to) {
    long_uprights += static_cast<int>(from.x == to.x && std::abs(to.y - from.y) >= limits.shortest);
  });
  if (long_uprights < 2) return {polygon};
  Rects stretches;
  for (const Band& band : slice_into_bands(polygon)) {
    if (!is_upright(band.left) || !is_upright(band.right)) continue;
    const Rect rect{{band.left.from.x, band.bottom}, {band.right.from.x, band.top}};
    if (rect.height() < std::max(limits.shortest, rect.width())) continue;
    if (rect.width() <= 0 || rect.width() > limits.widest) continue;
    stretches.push_back({rect.low + Point{0, limits.stub}, rect.high - Point{0, limits.stub}});
  }
  rects.insert(rects.end(), stretches.begin(), stretches.end());
  return without_rects({polygon}, stretches);
}

}  // namespace

Geometry without_rects(const Geometry& polygons, const Rects& rects) {
  if (rects.empty()) return polygons;
  std::vector<Segment> edges;
  for_each_edge(polygons, [&](Point from, Point to) { edges.push_back({from, to}); });
  for (const Rect& rect : rects) {
    for_each_edge(rect.corners(), [&](Point from, Point to) { edges.push_back({to, from}); });
  }
  return trace(std::move(edges));
}

Geometry without_stretches(const Polygon& polygon, const StretchLimits& limits, Rects& rects) {
  Geometry rest;
  for (const Polygon& part : without_upright_stretches(polygon, limits, rects)) {
    if (is_manhattan(part)) {
      rest.push_back(part);
      continue;
    }
    Rects flat;
    for (const Polygon& left : without_upright_stretches(flipped(part), limits, flat)) {
      rest.push_back(flipped(left));
    }
    for (const Rect& rect : flat) rects.push_back(flipped(rect));
  }
  return rest;
}

Contour to_stairs(const Contour& ring, Coord step, Rects& boxes) {
  Point at = ring.back();
  Contour stairs{at};
  Rect box{at, at};
  const auto end_stair = [&] {
    if (box.low == box.high) return;
    boxes.push_back(box);
    stairs.insert(stairs.end(), {{at.x, stairs.back().y}, at});
    box = {at, at};
  };
  for_each_edge(ring, [&](Point from, Point to) {
    const Point way = to - from;
    const Coord parts = divide_up(2 * std::max(std::abs(way.x), std::abs(way.y)), step);
    if ((way.x == 0 || way.y == 0) && (parts > 1 || box.low == box.high)) {
      end_stair();
      stairs.push_back(at = to);
      box = {at, at};
      return;
    }
    for (Coord part = 1; part <= parts; ++part) {
      const auto share = [&](Coord length) {
        return static_cast<Coord>(WideCoord{length} * part / parts);
      };
      box.include(at = from + Point{share(way.x), share(way.y)});
      if (2 * std::max(box.width(), box.height()) > step) end_stair();
    }
  });
  end_stair();
  return simplified(stairs);
}

Rects to_stairs(const Polygon& polygon, Coord step, Rects& boxes) {
  Polygon stairs{to_stairs(polygon.outline, step, boxes)};
  for (const Contour& hole : polygon.holes) stairs.holes.push_back(to_stairs(hole, step, boxes));
  Rects slabs;
  add_slabs(stairs, slabs);
  return slabs;
}

}  // namespace eblow::osp::layout
