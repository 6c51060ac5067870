#include "osp/geometry/offset.hpp"

#include <cmath>

#include "osp/geometry/winding_sweep.hpp"

namespace eblow::osp::layout {
namespace {

// Of an edge: its length, and a step of 1 along it. The outside is on its right.
struct Heading {
  Heading(Point from, Point to)
      : x(static_cast<double>(to.x - from.x)),
        y(static_cast<double>(to.y - from.y)),
        length(std::sqrt(x * x + y * y)) {
    x /= length;
    y /= length;
  }

  Point step(double outward, double onward) const {
    return {std::llround(y * outward + x * onward), std::llround(y * onward - x * outward)};
  }

  double x;
  double y;
  double length;
};

void add_moved_corner(Point before, Point corner, Point after, double distance, Contour& moved) {
  const Heading in(before, corner);
  const Heading out(corner, after);
  const double cosine = in.x * out.x + in.y * out.y;
  const double sine = in.x * out.y - in.y * out.x;
  const double size = std::abs(distance);
  const bool edges_part = (turn(before, corner, after) > 0) == (distance > 0);
  // How far from the corner, along each, the moved edges meet: |distance| * tan(angle / 2).
  const auto meet_within = [&](double way) { return size * std::abs(sine) < way * (1 + cosine); };
  if (meet_within(edges_part ? size : std::min(in.length, out.length) / 2)) {
    moved.push_back(corner + in.step(distance, distance * sine / (1 + cosine)));
  } else if (edges_part) {
    moved.push_back(corner + in.step(distance, size));
    moved.push_back(corner + out.step(distance, -size));
  } else {  // the way through the corner makes a loop, which the fill rule drops
    moved.insert(moved.end(),
                 {corner + in.step(distance, 0), corner, corner + out.step(distance, 0)});
  }
}

Contour moved_contour(const Contour& contour, Coord distance) {
  Contour moved;
  const std::size_t size = contour.size();
  for (std::size_t i = 0; i < size; ++i) {
    add_moved_corner(contour[(i + size - 1) % size], contour[i], contour[(i + 1) % size],
                     static_cast<double>(distance), moved);
  }
  return moved;
}

}  // namespace

// The winding numbers of the raw offset curve (Chen and McMains, 2005).
Geometry offset(const Geometry& geometry, Coord distance) {
  if (distance == 0 || geometry.empty()) return geometry;
  EdgeNet net;
  for (const Polygon& polygon : geometry) {
    net.add(moved_contour(polygon.outline, distance));
    for (const Contour& hole : polygon.holes) net.add(moved_contour(hole, distance));
  }
  return covered_area(net, FillRule::positive);
}

}  // namespace eblow::osp::layout
