#pragma once

#include <cstdint>
#include <vector>

#include "osp/geometry/geometry.hpp"

namespace eblow::osp::layout {

// The points origin + (column * step.x, row * step.y). A step is positive where its count is above
// 1, and 0 otherwise.
struct Lattice {
  Point origin{};
  Point step{};
  std::int64_t columns = 1;
  std::int64_t rows = 1;

  std::int64_t size() const { return columns * rows; }
};

struct LatticeLimits {
  std::int64_t fewest_points = 2;
  std::int64_t longest_side = std::numeric_limits<std::int64_t>::max();
};

// Takes rows, columns and grids out of `points`, in O(n log n). The points that are left are sorted
// by y and then x. The result does not depend on their order.
std::vector<Lattice> take_lattices(std::vector<Point>& points, LatticeLimits limits);

}  // namespace eblow::osp::layout
