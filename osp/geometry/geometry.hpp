#pragma once

#include <algorithm>
#include <compare>
#include <cstdint>
#include <limits>
#include <vector>

namespace eblow::osp::layout {

// A count of steps on some grid, which whoever holds the geometry names.
using Coord = std::int64_t;
// Holds any product of two.
__extension__ using WideCoord = __int128;

struct Point {
  Coord x = 0;
  Coord y = 0;

  auto operator<=>(const Point&) const = default;
  Point operator+(Point other) const { return {x + other.x, y + other.y}; }
  Point operator-(Point other) const { return {x - other.x, y - other.y}; }
  Point operator-() const { return {-x, -y}; }
  Point operator*(Coord factor) const { return {x * factor, y * factor}; }
  Point operator/(Coord divisor) const { return {x / divisor, y / divisor}; }
};

// A closed ring. Its last point is not a copy of its first.
using Contour = std::vector<Point>;

// Empty until it includes a point.
struct Rect {
  Point low{std::numeric_limits<Coord>::max(), std::numeric_limits<Coord>::max()};
  Point high{std::numeric_limits<Coord>::min(), std::numeric_limits<Coord>::min()};

  bool is_empty() const { return low.x > high.x; }
  Coord width() const { return high.x - low.x; }
  Coord height() const { return high.y - low.y; }
  Contour corners() const { return {low, {high.x, low.y}, high, {low.x, high.y}}; }
  Rect operator+(Point shift) const { return {low + shift, high + shift}; }
  Rect operator*(Coord factor) const { return {low * factor, high * factor}; }
  bool operator==(const Rect&) const = default;

  void include(Point point) { include(Rect{point, point}); }
  void include(const Rect& other) {
    low = {std::min(low.x, other.low.x), std::min(low.y, other.low.y)};
    high = {std::max(high.x, other.high.x), std::max(high.y, other.high.y)};
  }
};

// Shapes as they were drawn: they may overlap, and contours may run either way and cross.
struct Shapes {
  std::vector<Rect> rects{};
  std::vector<Contour> contours{};

  // Keeps a contour that is a rectangle as one.
  void add(const Contour& contour);
};

// One connected piece. The outline runs counter-clockwise and the holes clockwise; no edges cross,
// and no point lies in line with its neighbours.
struct Polygon {
  Contour outline{};
  std::vector<Contour> holes{};
  bool operator==(const Polygon&) const = default;
};

// Merged shapes: polygons that touch at single points at most.
using Geometry = std::vector<Polygon>;

// Calls visit(from, to) for each edge.
template <typename Visit>
void for_each_edge(const Contour& contour, const Visit& visit) {
  if (contour.empty()) return;
  Point from = contour.back();
  for (const Point to : contour) {
    visit(from, to);
    from = to;
  }
}

template <typename Visit>
void for_each_edge(const Polygon& polygon, const Visit& visit) {
  for_each_edge(polygon.outline, visit);
  for (const Contour& hole : polygon.holes) for_each_edge(hole, visit);
}

template <typename Visit>
void for_each_edge(const Geometry& geometry, const Visit& visit) {
  for (const Polygon& polygon : geometry) for_each_edge(polygon, visit);
}

// Moves every point by an affine map. One that mirrors must say so, to keep the contours' sense.
template <typename Map>
Polygon mapped(Polygon polygon, const Map& map, bool mirrors = false) {
  const auto move = [&](Contour& contour) {
    for (Point& point : contour) point = map(point);
    if (mirrors) std::reverse(contour.begin(), contour.end());
  };
  move(polygon.outline);
  for (Contour& hole : polygon.holes) move(hole);
  return polygon;
}

template <typename Map>
Geometry mapped(Geometry geometry, const Map& map, bool mirrors = false) {
  for (Polygon& polygon : geometry) polygon = mapped(std::move(polygon), map, mirrors);
  return geometry;
}

// With x and y exchanged.
inline Point flipped(Point point) { return {point.y, point.x}; }
inline Polygon flipped(const Polygon& polygon) {
  return mapped(
      polygon, [](Point point) { return flipped(point); }, true);
}

// Of a contour, a polygon or a geometry.
template <typename Shape>
Rect bounds(const Shape& shape) {
  Rect rect;
  for_each_edge(shape, [&](Point, Point to) { rect.include(to); });
  return rect;
}

// Whether every edge is horizontal or vertical.
template <typename Shape>
bool is_manhattan(const Shape& shape) {
  bool manhattan = true;
  for_each_edge(shape, [&](Point from, Point to) {
    if (from.x != to.x && from.y != to.y) manhattan = false;
  });
  return manhattan;
}

// Positive where the shape runs counter-clockwise.
template <typename Shape>
double area(const Shape& shape) {
  long double doubled = 0;
  for_each_edge(shape, [&](Point from, Point to) {
    doubled += static_cast<long double>(from.x + to.x) * static_cast<long double>(to.y - from.y);
  });
  return static_cast<double>(doubled / 2);
}

inline WideCoord cross(Point a, Point b) { return WideCoord{a.x} * b.y - WideCoord{a.y} * b.x; }

// 1 if the way from a through b to c turns left, -1 if right, 0 if they lie in line. Exact.
inline int turn(Point a, Point b, Point c) {
  const WideCoord side = cross(b - a, c - a);
  return static_cast<int>(side > 0) - static_cast<int>(side < 0);
}

// Without repeated points and points in line with their neighbours; empty if no area is left.
Contour simplified(const Contour& contour);

// The coarsest grid on which all points lie; 0 if there are none.
Coord common_step(const Geometry& geometry);

// For a dividend >= 0 and a divisor > 0.
constexpr std::int64_t divide_up(std::int64_t dividend, std::int64_t divisor) {
  return (dividend + divisor - 1) / divisor;
}

// Rounds a * b / divisor down, without overflow in between. For a, b >= 0 and a divisor > 0.
std::int64_t multiply_divide(std::int64_t a, std::int64_t b, std::int64_t divisor);

}  // namespace eblow::osp::layout
