#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "lp/support/disjoint_sets.hpp"
#include "osp/geometry/rects.hpp"

namespace eblow::osp::layout {

// Finds among fixed rectangles those near a small window. For the shapes of one tile it is
// several times faster than a RectTree. It keeps a reference to the rectangles.
class RectGrid {
 public:
  explicit RectGrid(const std::vector<Rect>& rects);

  // Returns whether the search ran to its end.
  template <typename Visit>
  bool for_each_touching(const Rect& window, const Visit& visit) const {
    if (!touches(window, extent_)) return true;
    const Rect range = cells_of(common_part(window, extent_));
    for (Coord y = range.low.y; y <= range.high.y; ++y) {
      for (Coord x = range.low.x; x <= range.high.x; ++x) {
        // A rectangle is reported in the first cell that it shares with the window.
        const std::uint32_t wanted =
            (x > range.low.x ? kFirstColumn : 0) | (y > range.low.y ? kFirstRow : 0);
        const std::size_t cell = y * columns_ + x;
        for (std::uint32_t i = starts_[cell]; i < starts_[cell + 1]; ++i) {
          const std::size_t found = entries_[i] >> kFlagBits;
          if ((entries_[i] & wanted) == wanted && touches(rects_[found], window) &&
              !visit_found(visit, found, rects_[found])) {
            return false;
          }
        }
      }
    }
    return true;
  }
  template <typename Visit>
  bool for_each_overlapping(const Rect& window, const Visit& visit) const {
    return for_each_touching(window, [&](std::size_t found, const Rect& rect) {
      return !overlaps(rect, window) || visit_found(visit, found, rect);
    });
  }

  // One that holds the unit square above and to the right of the point.
  std::optional<std::uint32_t> holder_of(Point point) const {
    if (!touches({point, point}, extent_)) return std::nullopt;
    const Point at = cells_of({point, point}).low;
    const std::size_t cell = at.y * columns_ + at.x;
    for (std::uint32_t i = starts_[cell]; i < starts_[cell + 1]; ++i) {
      const Rect& rect = rects_[entries_[i] >> kFlagBits];
      // Without a branch for each side, which could not be predicted.
      const Coord outside = (point.x - rect.low.x) | (point.y - rect.low.y) |
                            (rect.high.x - 1 - point.x) | (rect.high.y - 1 - point.y);
      if (outside >= 0) return entries_[i] >> kFlagBits;
    }
    return std::nullopt;
  }

 private:
  static constexpr std::uint32_t kFirstColumn = 1;
  static constexpr std::uint32_t kFirstRow = 2;
  static constexpr int kFlagBits = 2;

  Rect cells_of(const Rect& rect) const {
    const Rect from_corner = rect + -extent_.low;
    return {{from_corner.low.x >> shift_, from_corner.low.y >> shift_},
            {from_corner.high.x >> shift_, from_corner.high.y >> shift_}};
  }

  const std::vector<Rect>& rects_;
  Rect extent_;
  int shift_ = 0;
  Coord columns_ = 0;
  std::vector<std::uint32_t> starts_;
  std::vector<std::uint32_t> entries_;
};

// Joins the boxes for which are_joined(a, b) holds. It is asked only of boxes that touch.
template <typename AreJoined>
DisjointSets cluster(const std::vector<Rect>& boxes, const AreJoined& are_joined) {
  DisjointSets clusters(boxes.size());
  const RectGrid grid(boxes);
  for (std::size_t i = 0; i < boxes.size(); ++i) {
    grid.for_each_touching(boxes[i], [&](std::size_t other) {
      if (other < i && are_joined(boxes[i], boxes[other])) clusters.join(i, other);
    });
  }
  return clusters;
}

}  // namespace eblow::osp::layout
