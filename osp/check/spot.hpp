#pragma once

#include <array>

#include "osp/geometry/geometry.hpp"

namespace eblow::osp::layout::check {

// A point that need not lie on the grid. Doubles hold every point of the grid exactly.
using Spot = std::array<double, 2>;

// Lengths below this are errors of the arithmetic.
inline constexpr double kHair = 1e-6;

inline Spot to_spot(Point point) {
  return {static_cast<double>(point.x), static_cast<double>(point.y)};
}

// How far rounding may move a slanted edge, in database units.
inline constexpr Coord kRounding = 2;

// An edge of the layout near which the job may differ from it.
struct Slant {
  Spot from{};
  Spot to{};
  double reach = kRounding;

  Slant operator+(Point shift) const {
    const auto [x, y] = to_spot(shift);
    return {{from[0] + x, from[1] + y}, {to[0] + x, to[1] + y}, reach};
  }
};

// To the nearest point of the edge between the other two.
inline double squared_distance(const Spot& spot, const Spot& from, const Spot& to) {
  const Spot way{to[0] - from[0], to[1] - from[1]};
  const Spot off{spot[0] - from[0], spot[1] - from[1]};
  const double along = off[0] * way[0] + off[1] * way[1];
  const double square = way[0] * way[0] + way[1] * way[1];
  if (along <= 0) return off[0] * off[0] + off[1] * off[1];
  if (along >= square) {
    return (spot[0] - to[0]) * (spot[0] - to[0]) + (spot[1] - to[1]) * (spot[1] - to[1]);
  }
  const double across = off[0] * way[1] - off[1] * way[0];
  return across / square * across;
}

}  // namespace eblow::osp::layout::check
