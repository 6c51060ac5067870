#pragma once

#include <algorithm>
#include <cmath>

#include "osp/geometry/geometry.hpp"

namespace eblow::osp::layout {

// A point that need not lie on the grid.
struct Spot {
  double x = 0;
  double y = 0;

  Spot operator+(Spot other) const { return {x + other.x, y + other.y}; }
  Spot operator-(Spot other) const { return {x - other.x, y - other.y}; }
  Spot operator*(double factor) const { return {x * factor, y * factor}; }
};

inline Spot to_spot(Point point) {
  return {static_cast<double>(point.x), static_cast<double>(point.y)};
}
// Halves go up, so that it does not matter where a shape lies.
inline Coord nearest_step(double value) { return static_cast<Coord>(std::floor(value + 0.5)); }
inline Point nearest_point(Spot spot) { return {nearest_step(spot.x), nearest_step(spot.y)}; }

inline double dot(Spot a, Spot b) { return a.x * b.x + a.y * b.y; }
inline double cross(Spot a, Spot b) { return a.x * b.y - a.y * b.x; }
inline double length_of(Spot way) { return std::sqrt(dot(way, way)); }

inline double distance_to_edge(Spot spot, Spot from, Spot to) {
  const Spot way = to - from;
  const double square = dot(way, way);
  const double share = square > 0 ? std::clamp(dot(spot - from, way) / square, 0.0, 1.0) : 0;
  return length_of(spot - from - way * share);
}

}  // namespace eblow::osp::layout
