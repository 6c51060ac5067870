#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "osp/geometry/rects.hpp"

namespace eblow::osp::layout {

// The indices of the points, in an order in which neighbours mostly lie close together.
std::vector<std::uint32_t> spatial_order(const std::vector<Point>& points);

// Finds among fixed boxes those that touch a window, however unevenly they are spread.
class RectTree {
 public:
  RectTree() = default;
  // No box is empty.
  explicit RectTree(const std::vector<Rect>& boxes);

  // Returns whether the search ran to its end.
  template <typename Visit>
  bool for_each_touching(const Rect& window, const Visit& visit) const {
    return levels_.empty() || descend(levels_.size() - 1, 0, window, visit);
  }

  // Calls visit(i, j) once for each two boxes that touch.
  template <typename Visit>
  void for_each_touching_pair(const Visit& visit) const {
    for (std::size_t i = 0; i < order_.size(); ++i) {
      for_each_touching(levels_[0][i], [&](std::size_t other) {
        if (other > order_[i]) visit(order_[i], other);
      });
    }
  }

 private:
  static constexpr std::size_t kFan = 8;  // the boxes of a node fill four cache lines

  template <typename Visit>
  bool descend(std::size_t level, std::size_t first, const Rect& window, const Visit& visit) const {
    const std::vector<Rect>& boxes = levels_[level];
    for (std::size_t i = first; i < std::min(first + kFan, boxes.size()); ++i) {
      if (!touches(boxes[i], window)) continue;
      if (level == 0 ? !visit_found(visit, order_[i], boxes[i])
                     : !descend(level - 1, i * kFan, window, visit)) {
        return false;
      }
    }
    return true;
  }

  std::vector<std::uint32_t> order_;
  std::vector<std::vector<Rect>> levels_;  // the boxes in that order, then the bounds of each kFan
};

}  // namespace eblow::osp::layout
