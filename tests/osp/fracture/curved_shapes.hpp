#pragma once

#include <cmath>
#include <numbers>

#include "lp/support/random.hpp"
#include "osp/geometry/geometry.hpp"

namespace eblow::osp::layout {

// Counter-clockwise if `to` is above `from`, which are in turns.
inline Contour arc(Point centre, double radius, double from, double to, int corners) {
  Contour points;
  for (int i = 0; i <= corners; ++i) {
    const double angle = 2 * std::numbers::pi * (from + (to - from) * i / corners);
    points.push_back(centre + Point{std::llround(radius * std::cos(angle)),
                                    std::llround(radius * std::sin(angle))});
  }
  return points;
}

inline Contour disc(Point centre, double radius, int corners = 64) {
  return simplified(arc(centre, radius, 0, 1, corners));
}

inline Contour bend(Point centre, double radius, double width, double from, double to,
                    int corners) {
  Contour outline = arc(centre, radius + width / 2, from, to, corners);
  for (const Point inner : arc(centre, radius - width / 2, to, from, corners))
    outline.push_back(inner);
  return simplified(outline);
}

// Discs, bends, wedges and rectangles that overlap by chance, within about `size` of the origin.
inline Shapes random_curves(Random& random, Coord size) {
  Shapes shapes;
  for (int i = random.between(1, 4); i > 0; --i) {
    const Point at{random.below(size), random.below(size)};
    const double radius = static_cast<double>(size) * (0.1 + random.uniform() / 2);
    const double from = random.uniform();
    const int corners = random.pick(std::array{5, 24, 150});
    switch (random.below(4)) {
      case 0:
        shapes.add(disc(at, radius, corners));
        break;
      case 1: {
        // Drawn one by one, since compilers evaluate arguments in different orders.
        const double to = from + 0.1 + 0.8 * random.uniform();
        const double width = radius * (0.05 + random.uniform() / 3);
        shapes.add(bend(at, radius, width, from, to, corners));
        break;
      }
      case 2:
        shapes.add({at, at + Point{size, random.below(size / 8)}, at + Point{size, size / 4}});
        break;
      default:
        shapes.rects.push_back({at, at + Point{size / 2, size / 10}});
    }
  }
  return shapes;
}

}  // namespace eblow::osp::layout
