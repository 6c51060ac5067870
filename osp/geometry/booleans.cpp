#include "osp/geometry/booleans.hpp"

#include <boost/polygon/polygon.hpp>
#include <utility>

#include "lp/support/input_error.hpp"

namespace eblow::osp::layout {
namespace {

namespace bp = boost::polygon;

using BoostCoord = long long;
using BoostPoint = bp::point_data<BoostCoord>;
using BoostRect = bp::rectangle_data<BoostCoord>;

// Boost compares slopes by products of two coordinate differences, in 64 bits.
constexpr Coord kMaxSlantedSpan = Coord{1} << 32;
constexpr Coord kZoomedSpan = Coord{1} << 30;
constexpr int kMostSplittingRounds = 50;

BoostPoint to_boost(Point point) { return {point.x, point.y}; }
Point to_point(const BoostPoint& point) { return {point.x(), point.y()}; }

template <typename Ring>
Contour to_contour(const Ring& ring, bool counter_clockwise) {
  Contour points;
  for (const BoostPoint& point : ring) points.push_back(to_point(point));
  Contour contour = simplified(points);
  if ((area(contour) > 0) != counter_clockwise) std::reverse(contour.begin(), contour.end());
  return contour;
}

template <typename BoostPolygon, typename BoostSet>
Geometry to_geometry(const BoostSet& set) {
  std::vector<BoostPolygon> found;
  set.get(found);
  Geometry geometry;
  geometry.reserve(found.size());
  for (const BoostPolygon& piece : found) {
    Polygon polygon{.outline = to_contour(piece, true)};
    for (auto hole = piece.begin_holes(); hole != piece.end_holes(); ++hole) {
      polygon.holes.push_back(to_contour(*hole, false));
      if (polygon.holes.back().empty()) polygon.holes.pop_back();
    }
    if (!polygon.outline.empty()) geometry.push_back(std::move(polygon));
  }
  return geometry;
}

Trapezoid to_trapezoid(const Contour& corners) {
  const Rect box = bounds(corners);
  Rect bottom;
  Rect top;
  for (const Point corner : corners) (corner.y == box.low.y ? bottom : top).include(corner);
  return {box.low.y, box.high.y, bottom.low.x, bottom.high.x, top.low.x, top.high.x};
}

// Both kinds of set sum how often their figures wind counter-clockwise around each point, times a
// weight. They hold the points where that sum is positive.
class ManhattanSet {
 public:
  template <typename Figure>
  void add(const Figure& figure, int weight = 1) {
    for_each_edge(figure, [&](Point from, Point to) {
      if (from.y != to.y || from.x == to.x) return;
      set_.insert(std::pair(BoostCoord{from.y}, std::pair(BoostCoord{from.x}, weight)));
      set_.insert(std::pair(BoostCoord{to.y}, std::pair(BoostCoord{to.x}, -weight)));
    });
  }
  void add(const Rect& rect) {
    set_.insert(BoostRect(rect.low.x, rect.low.y, rect.high.x, rect.high.y));
  }

  Geometry polygons() const {
    return to_geometry<bp::polygon_90_with_holes_data<BoostCoord>>(set_);
  }

  std::vector<Rect> slabs() const {
    std::vector<BoostRect> found;
    set_.get_rectangles(found);
    std::vector<Rect> rects;
    rects.reserve(found.size());
    for (const BoostRect& rect : found) {
      rects.push_back({{bp::xl(rect), bp::yl(rect)}, {bp::xh(rect), bp::yh(rect)}});
    }
    return rects;
  }

 private:
  bp::polygon_90_set_data<BoostCoord> set_{bp::HORIZONTAL};
};

// Works relative to its bounds, so that crossings round alike wherever the geometry lies.
// Boost bends every edge that passes within a step of a corner, even where nothing crosses, so
// this set works on a much finer grid unless a crossing has to be rounded.
class SlantedSet {
 public:
  explicit SlantedSet(const Rect& bounds) : origin_(bounds.low) {
    const Coord span = std::max({bounds.width(), bounds.height(), Coord{1}});
    if (span >= kMaxSlantedSpan) {
      throw InputError({}, "shapes with slanted edges span more than 2^32 database units",
                       "save the layout with a coarser database unit");
    }
    fine_zoom_ = std::max(kZoomedSpan / span, Coord{1});
  }

  template <typename Figure>
  void add(const Figure& figure, int weight = 1) {
    for_each_edge(figure, [&](Point from, Point to) {
      if (from != to) edges_.push_back({from - origin_, to - origin_, weight});
    });
  }

  Geometry polygons() const {
    Coord zoom = fine_zoom_;
    std::vector<Edge> edges = split_at_crossings(zoomed_edges());
    if (!snap_to_grid(edges)) {
      zoom = 1;
      edges = split_at_crossings(edges_);
    }
    return mapped(to_geometry<bp::polygon_with_holes_data<BoostCoord>>(to_set(edges)),
                  [&](Point point) { return restored(point, zoom); });
  }

  std::vector<Trapezoid> slabs() const {
    std::vector<bp::polygon_data<BoostCoord>> found;
    to_set(split_at_crossings(zoomed_edges())).get_trapezoids(found, bp::HORIZONTAL);
    std::vector<Trapezoid> trapezoids;
    for (const auto& piece : found) {
      Contour corners = to_contour(piece, true);
      for (Point& corner : corners) corner = restored(corner, fine_zoom_);
      if (!corners.empty() && bounds(corners).height() > 0)
        trapezoids.push_back(to_trapezoid(corners));
    }
    return trapezoids;
  }

 private:
  struct Edge {
    Point from;
    Point to;
    int weight;
  };

  // Boost splits edges once, though a rounded crossing can make them cross anew, and it then
  // crashes. So they are split until nothing changes.
  static std::vector<Edge> split_at_crossings(std::vector<Edge> edges) {
    for (int round = 0; round < kMostSplittingRounds; ++round) {
      if (edges.empty()) return edges;
      std::vector<Edge> parts = split_once(edges);
      if (parts.size() == edges.size()) return edges;
      edges = std::move(parts);
    }
    throw InputError({}, "slanted edges cross too densely to be merged on the database grid",
                     "save the layout with a finer database unit");
  }

  static std::vector<Edge> split_once(const std::vector<Edge>& edges) {
    using Segment = bp::segment_data<BoostCoord>;
    std::vector<Segment> segments;
    segments.reserve(edges.size());
    for (const Edge& edge : edges) segments.emplace_back(to_boost(edge.from), to_boost(edge.to));
    std::vector<std::pair<std::size_t, Segment>> found;
    bp::intersect_segments(found, segments.begin(), segments.end());

    std::vector<Edge> parts;
    parts.reserve(found.size());
    for (const auto& [whole, segment] : found) {
      Edge part{to_point(segment.low()), to_point(segment.high()), edges[whole].weight};
      // Boost does not keep directions. The turn has the sign of the two vectors' dot product.
      const Point way = edges[whole].to - edges[whole].from;
      const Point step = part.to - part.from;
      if (turn({}, way, {-step.y, step.x}) < 0) std::swap(part.from, part.to);
      parts.push_back(part);
    }
    return parts;
  }

  static bp::polygon_set_data<BoostCoord> to_set(const std::vector<Edge>& edges) {
    bp::polygon_set_data<BoostCoord> set;
    for (const Edge& edge : edges) {
      const int sign = edge.from.x == edge.to.x ? -1 : 1;  // Boost counts vertical edges reversed
      set.insert(std::pair(std::pair(to_boost(edge.from), to_boost(edge.to)), sign * edge.weight));
    }
    return set;
  }

  std::vector<Edge> zoomed_edges() const {
    std::vector<Edge> edges = edges_;
    for (Edge& edge : edges) edge = {edge.from * fine_zoom_, edge.to * fine_zoom_, edge.weight};
    return edges;
  }

  // Where a corner touches an edge, Boost may put the crossing a fine step or two aside.
  // Returns false if some point is further from the grid.
  bool snap_to_grid(std::vector<Edge>& zoomed) const {
    constexpr Coord kSlack = 2;
    bool has_moved = false;
    for (Edge& edge : zoomed) {
      for (Point* end : {&edge.from, &edge.to}) {
        const Point nearest = (restored(*end, fine_zoom_) - origin_) * fine_zoom_;
        if (std::max(std::abs(nearest.x - end->x), std::abs(nearest.y - end->y)) > kSlack)
          return false;
        has_moved |= std::exchange(*end, nearest) != nearest;
      }
    }
    std::erase_if(zoomed, [](const Edge& edge) { return edge.from == edge.to; });
    if (has_moved) zoomed = split_at_crossings(std::move(zoomed));
    return true;
  }

  Point restored(Point point, Coord zoom) const {
    return origin_ + (point + Point{zoom, zoom} / 2) / zoom;
  }

  Point origin_;
  Coord fine_zoom_ = 1;
  std::vector<Edge> edges_;
};

// The polygons of the cheapest kind of set that can hold what `fill` adds.
template <typename Fill>
Geometry combine(bool manhattan, const Rect& extent, const Fill& fill) {
  const auto polygons_of = [&](auto set) {
    fill(set);
    return set.polygons();
  };
  return manhattan ? polygons_of(ManhattanSet()) : polygons_of(SlantedSet(extent));
}

// A drawn contour as polygons that cover all it winds around, and take nothing from other shapes.
// Those of a contour that winds one way only may still cross themselves.
Geometry unwound(const Contour& drawn) {
  const auto wound = [&](int sense) {
    return combine(is_manhattan(drawn), bounds(drawn), [&](auto& set) { set.add(drawn, sense); });
  };
  const int sense = area(drawn) > 0 ? 1 : -1;
  Geometry parts = wound(-sense);
  if (parts.empty()) return {{sense > 0 ? drawn : Contour(drawn.rbegin(), drawn.rend())}};
  for (Polygon& part : wound(sense)) parts.push_back(std::move(part));
  return parts;
}

bool has_holes_or_shared_corners(const Geometry& geometry) {
  Contour corners;
  for (const Polygon& polygon : geometry) {
    if (!polygon.holes.empty()) return true;
    corners.insert(corners.end(), polygon.outline.begin(), polygon.outline.end());
  }
  std::sort(corners.begin(), corners.end());
  return std::adjacent_find(corners.begin(), corners.end()) != corners.end();
}

Rect grown(const Rect& rect) { return {rect.low - Point{1, 1}, rect.high + Point{1, 1}}; }

}  // namespace

Geometry merge(const Shapes& shapes) {
  ManhattanSet manhattan;
  Geometry slanted;
  for (const Rect& rect : shapes.rects) manhattan.add(rect);
  for (const Contour& contour : shapes.contours) {
    for (Polygon& part : unwound(contour)) {
      if (is_manhattan(part)) {
        manhattan.add(part);
      } else {
        slanted.push_back(std::move(part));
      }
    }
  }
  Geometry geometry = manhattan.polygons();
  if (slanted.empty()) return geometry;
  geometry.insert(geometry.end(), slanted.begin(), slanted.end());
  return unite(geometry);
}

Geometry unite(const std::vector<Polygon>& polygons) {
  if (polygons.empty()) return {};
  return combine(is_manhattan(polygons), bounds(polygons), [&](auto& set) { set.add(polygons); });
}

Geometry clip(const Polygon& polygon, const Rect& window) {
  Rect frame = bounds(polygon);
  frame.include(window);
  frame = grown(frame);
  return combine(is_manhattan(polygon), frame, [&](auto& set) {
    set.add(polygon);
    set.add(window.corners());
    set.add(frame.corners(), -1);
  });
}

std::vector<Rect> slice_into_rects(const Polygon& polygon) {
  if (polygon.outline.size() == 4 && polygon.holes.empty()) return {bounds(polygon)};
  ManhattanSet set;
  set.add(polygon);
  return set.slabs();
}

std::vector<Trapezoid> slice_into_trapezoids(const Polygon& polygon) {
  SlantedSet set(bounds(polygon));
  set.add(polygon);
  return set.slabs();
}

bool encloses_island(const Geometry& geometry) {
  if (is_manhattan(geometry) && !has_holes_or_shared_corners(geometry)) return false;
  // Boost keeps pieces that meet at a point apart, so each island is a polygon of its own.
  const Rect frame = grown(bounds(geometry));
  const Geometry empty_areas = combine(is_manhattan(geometry), frame, [&](auto& set) {
    set.add(frame.corners());
    set.add(geometry, -1);
  });
  return empty_areas.size() > 1;
}

}  // namespace eblow::osp::layout
