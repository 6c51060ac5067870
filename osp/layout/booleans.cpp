#include "osp/layout/booleans.hpp"

#include <boost/polygon/polygon.hpp>

#include "lp/support/input_error.hpp"

namespace eblow::osp::layout {
namespace {

namespace bp = boost::polygon;

using BoostCoord = long long;
using BoostPoint = bp::point_data<BoostCoord>;
using BoostRect = bp::rectangle_data<BoostCoord>;

// Boost compares slopes by products of two coordinate differences, in 64 bits.
constexpr Coord kMaxSlantedSpan = Coord{1} << 32;

template <typename Ring>
Contour to_contour(const Ring& ring, Point origin, bool counter_clockwise) {
  Contour points;
  for (const BoostPoint& point : ring) points.push_back(origin + Point{point.x(), point.y()});
  Contour contour = simplified(points);
  if ((area(contour) > 0) != counter_clockwise) std::reverse(contour.begin(), contour.end());
  return contour;
}

template <typename BoostPolygon, typename BoostSet>
Geometry to_geometry(const BoostSet& set, Point origin) {
  std::vector<BoostPolygon> found;
  set.get(found);
  Geometry geometry;
  geometry.reserve(found.size());
  for (const BoostPolygon& piece : found) {
    Polygon polygon{.outline = to_contour(piece, origin, true)};
    for (auto hole = piece.begin_holes(); hole != piece.end_holes(); ++hole) {
      polygon.holes.push_back(to_contour(*hole, origin, false));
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
    return to_geometry<bp::polygon_90_with_holes_data<BoostCoord>>(set_, {});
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
class SlantedSet {
 public:
  explicit SlantedSet(const Rect& bounds) : origin_(bounds.low) {
    if (std::max(bounds.width(), bounds.height()) >= kMaxSlantedSpan) {
      throw InputError({}, "shapes with slanted edges span more than 2^32 database units",
                       "save the layout with a coarser database unit");
    }
  }

  template <typename Figure>
  void add(const Figure& figure, int weight = 1) {
    for_each_edge(figure, [&](Point from, Point to) {
      if (from == to) return;
      const int sign = from.x == to.x ? -1 : 1;  // Boost counts vertical edges the other way
      set_.insert(std::pair(std::pair(relative(from), relative(to)), sign * weight));
    });
  }

  Geometry polygons() const {
    return to_geometry<bp::polygon_with_holes_data<BoostCoord>>(set_, origin_);
  }

  std::vector<Trapezoid> slabs() const {
    std::vector<bp::polygon_data<BoostCoord>> found;
    set_.get_trapezoids(found, bp::HORIZONTAL);
    std::vector<Trapezoid> trapezoids;
    for (const auto& piece : found) {
      const Contour corners = to_contour(piece, origin_, true);
      if (!corners.empty()) trapezoids.push_back(to_trapezoid(corners));
    }
    return trapezoids;
  }

 private:
  BoostPoint relative(Point point) const { return {point.x - origin_.x, point.y - origin_.y}; }

  Point origin_;
  bp::polygon_set_data<BoostCoord> set_;
};

// The polygons of the cheapest kind of set that can hold what `fill` adds.
template <typename Fill>
Geometry combine(bool manhattan, const Rect& extent, const Fill& fill) {
  if (manhattan) {
    ManhattanSet set;
    fill(set);
    return set.polygons();
  }
  SlantedSet set(extent);
  fill(set);
  return set.polygons();
}

// Adds a drawn contour so that it covers all it winds around, and takes nothing from other shapes.
template <typename Set>
void add_drawn(Set& set, const Contour& contour) {
  const auto wound = [&](int sense) {
    return combine(is_manhattan(contour), bounds(contour),
                   [&](auto& alone) { alone.add(contour, sense); });
  };
  const int sense = area(contour) > 0 ? 1 : -1;
  if (const Geometry backward = wound(-sense); backward.empty()) {
    set.add(contour, sense);
  } else {
    set.add(backward);
    set.add(wound(sense));
  }
}

Rect grown(const Rect& rect) { return {rect.low - Point{1, 1}, rect.high + Point{1, 1}}; }

}  // namespace

Geometry merge(const Shapes& shapes) {
  ManhattanSet manhattan;
  std::vector<const Contour*> slanted;
  for (const Rect& rect : shapes.rects) manhattan.add(rect);
  for (const Contour& contour : shapes.contours) {
    if (is_manhattan(contour)) {
      add_drawn(manhattan, contour);
    } else {
      slanted.push_back(&contour);
    }
  }
  Geometry geometry = manhattan.polygons();
  if (slanted.empty()) return geometry;

  Rect extent = bounds(geometry);
  for (const Contour* contour : slanted) extent.include(bounds(*contour));
  SlantedSet all(extent);
  all.add(geometry);
  for (const Contour* contour : slanted) add_drawn(all, *contour);
  return all.polygons();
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
  // Boost keeps pieces that meet at a point apart, so each island is a polygon of its own.
  const Rect frame = grown(bounds(geometry));
  const Geometry empty_areas = combine(is_manhattan(geometry), frame, [&](auto& set) {
    set.add(frame.corners());
    set.add(geometry, -1);
  });
  return empty_areas.size() > 1;
}

}  // namespace eblow::osp::layout
