#include "osp/geometry/geometry.hpp"

#include <numeric>

namespace eblow::osp::layout {
namespace {

bool is_rectangle(const Contour& contour) {
  return contour.size() == 4 && is_manhattan(contour) && contour[0].x != contour[2].x &&
         contour[0].y != contour[2].y && contour[1] != contour[3];
}

}  // namespace

void Shapes::add(const Contour& contour) {
  if (is_rectangle(contour)) {
    rects.push_back(bounds(contour));
  } else if (Contour simple = simplified(contour); !simple.empty()) {
    contours.push_back(std::move(simple));
  }
}

Contour simplified(const Contour& contour) {
  Contour kept;
  kept.reserve(contour.size());
  for (const Point point : contour) {
    while (kept.size() >= 2 && turn(kept[kept.size() - 2], kept.back(), point) == 0) {
      kept.pop_back();
    }
    if (kept.empty() || kept.back() != point) kept.push_back(point);
  }
  // The same across the seam between the last point and the first.
  std::size_t first = 0;
  while (kept.size() >= first + 3) {
    if (turn(kept[kept.size() - 2], kept.back(), kept[first]) == 0) {
      kept.pop_back();
    } else if (turn(kept.back(), kept[first], kept[first + 1]) == 0) {
      ++first;
    } else {
      kept.erase(kept.begin(), kept.begin() + static_cast<std::ptrdiff_t>(first));
      return kept;
    }
  }
  return {};
}

Coord common_step(const Geometry& geometry) {
  Coord step = 0;
  for_each_edge(geometry, [&](Point, Point to) { step = std::gcd(step, std::gcd(to.x, to.y)); });
  return step;
}

std::int64_t multiply_divide(std::int64_t a, std::int64_t b, std::int64_t divisor) {
  return static_cast<std::int64_t>(WideCoord{a} * b / divisor);
}

}  // namespace eblow::osp::layout
