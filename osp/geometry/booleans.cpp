#include "osp/geometry/booleans.hpp"

#include <boost/polygon/polygon.hpp>
#include <numeric>
#include <utility>

#include "lp/support/disjoint_sets.hpp"
#include "lp/support/indexed_vector.hpp"
#include "osp/geometry/rect_tree.hpp"
#include "osp/geometry/winding_sweep.hpp"

namespace eblow::osp::layout {
namespace {

namespace bp = boost::polygon;

using BoostCoord = long long;
using BoostPoint = bp::point_data<BoostCoord>;
using BoostRect = bp::rectangle_data<BoostCoord>;

Point to_point(const BoostPoint& point) { return {point.x(), point.y()}; }

template <typename Ring>
Contour to_contour(const Ring& ring, bool counter_clockwise) {
  Contour points;
  for (const BoostPoint& point : ring) points.push_back(to_point(point));
  Contour contour = simplified(points);
  if ((area(contour) > 0) != counter_clockwise) std::reverse(contour.begin(), contour.end());
  return contour;
}

void put_in_order(Geometry& geometry) {
  const auto start_at_least_corner = [](Contour& contour) {
    std::rotate(contour.begin(), std::min_element(contour.begin(), contour.end()), contour.end());
  };
  for (Polygon& polygon : geometry) {
    start_at_least_corner(polygon.outline);
    for (Contour& hole : polygon.holes) start_at_least_corner(hole);
    std::sort(polygon.holes.begin(), polygon.holes.end());
  }
  std::sort(geometry.begin(), geometry.end(),
            [](const Polygon& a, const Polygon& b) { return a.outline < b.outline; });
}

Geometry to_geometry(const bp::polygon_90_set_data<BoostCoord>& set) {
  std::vector<bp::polygon_90_with_holes_data<BoostCoord>> found;
  set.get(found);
  Geometry geometry;
  geometry.reserve(found.size());
  for (const auto& piece : found) {
    Polygon polygon{.outline = to_contour(piece, true)};
    for (auto hole = piece.begin_holes(); hole != piece.end_holes(); ++hole) {
      polygon.holes.push_back(to_contour(*hole, false));
      if (polygon.holes.back().empty()) polygon.holes.pop_back();
    }
    if (!polygon.outline.empty()) geometry.push_back(std::move(polygon));
  }
  put_in_order(geometry);
  return geometry;
}

// Sums how often its shapes wind counter-clockwise around each point, times a weight. It holds the
// points where that sum is positive.
class ManhattanSet {
 public:
  template <typename Shape>
  void add(const Shape& shape, int weight = 1) {
    for_each_edge(shape, [&](Point from, Point to) {
      if (from.y != to.y || from.x == to.x) return;
      set_.insert(std::pair(BoostCoord{from.y}, std::pair(BoostCoord{from.x}, weight)));
      set_.insert(std::pair(BoostCoord{to.y}, std::pair(BoostCoord{to.x}, -weight)));
    });
  }
  void add(const Rect& rect) {
    set_.insert(BoostRect(rect.low.x, rect.low.y, rect.high.x, rect.high.y));
  }

  Geometry polygons() const { return to_geometry(set_); }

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

template <typename Shape>
EdgeNet net_of(const Shape& shape) {
  EdgeNet net;
  net.add(shape);
  return net;
}

// A drawn contour as merged polygons that cover all it winds around.
Geometry unwound(const Contour& drawn) {
  const EdgeNet net = net_of(drawn);
  if (net.has_contacts()) return covered_area(net, FillRule::not_zero);
  Geometry simple(1);
  Contour& outline = simple[0].outline = simplified(drawn);
  if (outline.empty()) return {};
  std::rotate(outline.begin(), std::min_element(outline.begin(), outline.end()), outline.end());
  if (turn(outline.back(), outline[0], outline[1]) < 0)
    std::reverse(outline.begin() + 1, outline.end());
  return simple;
}

// The positions of the boxes, in groups that come in no contact with each other.
std::vector<std::vector<std::size_t>> clusters_of(const std::vector<Rect>& boxes) {
  DisjointSets sets(boxes.size());
  RectTree(boxes).for_each_touching_pair([&](std::size_t i, std::size_t j) { sets.join(i, j); });
  std::vector<std::vector<std::size_t>> clusters;
  sets.for_each_set(IdRange<std::size_t>(boxes.size()).to_vector(),
                    [&](const std::vector<std::size_t>& members) { clusters.push_back(members); });
  return clusters;
}

void append(Geometry& geometry, Geometry more) {
  std::move(more.begin(), more.end(), std::back_inserter(geometry));
}

// Of polygons that are each as merging would leave them. One that lies alone is passed on.
Geometry unite_clean(Geometry polygons) {
  std::vector<Rect> boxes;
  boxes.reserve(polygons.size());
  for (const Polygon& polygon : polygons) boxes.push_back(bounds(polygon.outline));
  Geometry united;
  for (const std::vector<std::size_t>& cluster : clusters_of(boxes)) {
    if (cluster.size() == 1) {
      united.push_back(std::move(polygons[cluster[0]]));
      continue;
    }
    EdgeNet net;
    for (const std::size_t i : cluster) net.add(std::exchange(polygons[i], {}));
    append(united, covered_area(net, FillRule::positive));
  }
  put_in_order(united);
  return united;
}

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
  if (slanted.empty()) return manhattan.polygons();
  append(slanted, manhattan.polygons());
  return unite_clean(std::move(slanted));
}

Geometry unite(const std::vector<Polygon>& polygons) {
  if (!is_manhattan(polygons)) return covered_area(net_of(polygons), FillRule::positive);
  ManhattanSet set;
  set.add(polygons);
  return set.polygons();
}

Geometry subtract(const Geometry& geometry, const Geometry& removed) {
  if (geometry.empty() || removed.empty()) return geometry;
  EdgeNet net = net_of(geometry);
  net.add(removed, -1);
  return covered_area(net, FillRule::positive);
}

Geometry intersect(const Geometry& one, const Geometry& other) {
  if (one.empty() || other.empty()) return {};
  EdgeNet net = net_of(one);
  net.add(other);
  return covered_area(net, FillRule::at_least_two);
}

Geometry clip(const Polygon& polygon, const Rect& window) {
  EdgeNet net = net_of(polygon);
  net.add(window.corners());
  return covered_area(net, FillRule::at_least_two);
}

std::vector<Rect> slice_into_rects(const Polygon& polygon) {
  if (polygon.outline.size() == 4 && polygon.holes.empty()) return {bounds(polygon)};
  ManhattanSet set;
  set.add(polygon);
  return set.slabs();
}

bool encloses_island(const Geometry& geometry) {
  const auto has_holes = [](const Polygon& polygon) { return !polygon.holes.empty(); };
  EdgeNet net;
  net.add(geometry, -1);
  if (std::none_of(geometry.begin(), geometry.end(), has_holes) && !net.has_contacts())
    return false;
  // Pieces that meet at a point are kept apart, so each island is a polygon of its own.
  net.add(widened(bounds(geometry), 1).corners());
  return covered_area(net, FillRule::positive).size() > 1;
}

}  // namespace eblow::osp::layout
