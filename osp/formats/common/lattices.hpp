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

// The most columns or rows of a GDSII array.
inline constexpr std::int64_t kLongestLatticeSide = 32'767;

// Takes rows, columns and grids out of `points`, in O(n log n). The points that are left are sorted
// by y and then x. The result does not depend on their order.
std::vector<Lattice> take_lattices(std::vector<Point>& points, std::int64_t fewest_points);

}  // namespace eblow::osp::layout
