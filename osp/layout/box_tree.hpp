#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "osp/geometry/geometry.hpp"

namespace eblow::osp::layout {

// Whether they share a point, and whether they share an area.
inline bool touches(const Rect& a, const Rect& b) {
  return a.low.x <= b.high.x && b.low.x <= a.high.x && a.low.y <= b.high.y && b.low.y <= a.high.y;
}
inline bool overlaps(const Rect& a, const Rect& b) {
  return a.low.x < b.high.x && b.low.x < a.high.x && a.low.y < b.high.y && b.low.y < a.high.y;
}
inline bool holds(const Rect& outer, const Rect& inner) {
  return outer.low.x <= inner.low.x && outer.low.y <= inner.low.y && inner.high.x <= outer.high.x &&
         inner.high.y <= outer.high.y;
}
// Of two that touch.
inline Rect common_part(const Rect& a, const Rect& b) {
  return {{std::max(a.low.x, b.low.x), std::max(a.low.y, b.low.y)},
          {std::min(a.high.x, b.high.x), std::min(a.high.y, b.high.y)}};
}
inline Rect widened(const Rect& rect, Coord by) {
  return {rect.low - Point{by, by}, rect.high + Point{by, by}};
}

// The indices of the points, in an order in which neighbours mostly lie close together.
std::vector<std::uint32_t> spatial_order(const std::vector<Point>& points);

// Finds among fixed boxes those that touch a window, however unevenly they are spread.
class BoxTree {
 public:
  BoxTree() = default;
  // No box is empty.
  explicit BoxTree(const std::vector<Rect>& boxes);

  // Calls visit(index, box) until it returns false, and returns whether it never did.
  template <typename Visit>
  bool for_each_touching(const Rect& window, const Visit& visit) const {
    return levels_.empty() || descend(levels_.size() - 1, 0, window, visit);
  }

 private:
  static constexpr std::size_t kFan = 8;

  template <typename Visit>
  bool descend(std::size_t level, std::size_t first, const Rect& window, const Visit& visit) const {
    const std::vector<Rect>& boxes = levels_[level];
    for (std::size_t i = first; i < std::min(first + kFan, boxes.size()); ++i) {
      if (!touches(boxes[i], window)) continue;
      if (level == 0 ? !visit(order_[i], boxes[i]) : !descend(level - 1, i * kFan, window, visit)) {
        return false;
      }
    }
    return true;
  }

  std::vector<std::uint32_t> order_;
  std::vector<std::vector<Rect>> levels_;  // the boxes in that order, then the bounds of each kFan
};

}  // namespace eblow::osp::layout
