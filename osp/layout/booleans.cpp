#include "osp/layout/booleans.hpp"

#include <boost/polygon/polygon.hpp>
#include <optional>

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

template <typename Ring>
Contour to_contour(const Ring& ring, bool counter_clockwise) {
  Contour points;
  for (const BoostPoint& point : ring) points.push_back({point.x(), point.y()});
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

// Boost bends every edge that passes within a step of a corner, even where nothing crosses. So this
// set can work on a grid `zoom` times as fine. It works relative to its bounds, so that crossings
// round alike wherever the geometry lies.
class SlantedSet {
 public:
  SlantedSet(const Rect& bounds, Coord zoom) : origin_(bounds.low), zoom_(zoom) {
    if (std::max(bounds.width(), bounds.height()) >= kMaxSlantedSpan) {
      throw InputError({}, "shapes with slanted edges span more than 2^32 database units",
                       "save the layout with a coarser database unit");
    }
  }

  static Coord finest_zoom(const Rect& bounds) {
    return std::max(kZoomedSpan / std::max({bounds.width(), bounds.height(), Coord{1}}), Coord{1});
  }

  template <typename Figure>
  void add(const Figure& figure, int weight = 1) {
    for_each_edge(figure, [&](Point from, Point to) {
      if (from == to) return;
      const int sign = from.x == to.x ? -1 : 1;  // Boost counts vertical edges the other way
      set_.insert(std::pair(std::pair(zoomed(from), zoomed(to)), sign * weight));
    });
  }

  // Absent if a corner lies off the original grid.
  std::optional<Geometry> polygons() const {
    Geometry geometry = to_geometry<bp::polygon_with_holes_data<BoostCoord>>(set_);
    if (common_step(geometry) % zoom_ != 0) return std::nullopt;
    return mapped(std::move(geometry), [&](Point point) { return restored(point); });
  }

  std::vector<Trapezoid> slabs() const {
    std::vector<bp::polygon_data<BoostCoord>> found;
    set_.get_trapezoids(found, bp::HORIZONTAL);
    std::vector<Trapezoid> trapezoids;
    for (const auto& piece : found) {
      Contour corners = to_contour(piece, true);
      for (Point& corner : corners) corner = restored(corner);
      if (!corners.empty() && bounds(corners).height() > 0)
        trapezoids.push_back(to_trapezoid(corners));
    }
    return trapezoids;
  }

 private:
  BoostPoint zoomed(Point point) const {
    return {(point.x - origin_.x) * zoom_, (point.y - origin_.y) * zoom_};
  }
  Point restored(Point point) const { return origin_ + (point + Point{zoom_, zoom_} / 2) / zoom_; }

  Point origin_;
  Coord zoom_;
  bp::polygon_set_data<BoostCoord> set_;
};

// The polygons of what `fill` adds to a set: exactly, if their corners lie on the grid.
template <typename Fill>
Geometry combine(bool manhattan, const Rect& extent, const Fill& fill) {
  if (manhattan) {
    ManhattanSet set;
    fill(set);
    return set.polygons();
  }
  const auto at_zoom = [&](Coord zoom) {
    SlantedSet set(extent, zoom);
    fill(set);
    return set.polygons();
  };
  std::optional<Geometry> exact = at_zoom(SlantedSet::finest_zoom(extent));
  return exact ? std::move(*exact) : at_zoom(1).value();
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

  Rect extent = bounds(geometry);
  extent.include(bounds(slanted));
  return combine(false, extent, [&](auto& set) {
    set.add(geometry);
    set.add(slanted);
  });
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
  const Rect extent = bounds(polygon);
  SlantedSet set(extent, SlantedSet::finest_zoom(extent));
  set.add(polygon);
  return set.slabs();
}

bool encloses_island(const Geometry& geometry) {
  // Boost keeps pieces that meet at a point apart, so each island is a polygon of its own.
  const Rect frame = grown(bounds(geometry));
  const Geometry empty_areas = combine(is_manhattan(geometry), frame, [&](auto& set) {
    set.add(frame.corners());
    set.add(geometry, -1);
  });
  return empty_areas.size() > 1;
}

}  // namespace eblow::osp::layout
