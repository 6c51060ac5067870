#pragma once

#include <cstddef>
#include <cstdint>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "osp/layout/box_tree.hpp"

namespace eblow::osp::layout {

// Finds among fixed rectangles those near a small window. For the shapes of one tile it is
// several times faster than a BoxTree. It keeps a reference to the rectangles.
class RectGrid {
 public:
  explicit RectGrid(const std::vector<Rect>& rects);

  // Each calls visit(index) once for each such rectangle.
  template <typename Visit>
  void for_each_touching(const Rect& window, const Visit& visit) const {
    if (!touches(window, extent_)) return;
    const Rect range = cells_of(common_part(window, extent_));
    for (Coord y = range.low.y; y <= range.high.y; ++y) {
      for (Coord x = range.low.x; x <= range.high.x; ++x) {
        // A rectangle is reported in the first cell that it shares with the window.
        const std::uint32_t wanted =
            (x > range.low.x ? kFirstColumn : 0) | (y > range.low.y ? kFirstRow : 0);
        const std::size_t cell = y * columns_ + x;
        for (std::uint32_t i = starts_[cell]; i < starts_[cell + 1]; ++i) {
          const std::size_t found = entries_[i] >> kFlagBits;
          if ((entries_[i] & wanted) == wanted && touches(rects_[found], window)) visit(found);
        }
      }
    }
  }
  template <typename Visit>
  void for_each_overlapping(const Rect& window, const Visit& visit) const {
    for_each_touching(window, [&](std::size_t found) {
      if (overlaps(rects_[found], window)) visit(found);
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

// Sets of things that have been joined.
class Clusters {
 public:
  explicit Clusters(std::size_t count) : parents_(count) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  // The first member of its set.
  std::uint32_t root(std::size_t member) {
    while (parents_[member] != member) member = parents_[member] = parents_[parents_[member]];
    return static_cast<std::uint32_t>(member);
  }
  void join(std::size_t a, std::size_t b) {
    const auto [first, second] = std::minmax({root(a), root(b)});
    parents_[second] = first;
  }

  // Calls visit(members) for each set, in the order of their first members. It may reorder them.
  template <typename Value, typename Visit>
  void for_each_set(std::vector<Value> values, const Visit& visit) {
    std::vector<std::uint32_t> next(values.size(), 0);  // 0 ends a list
    for (std::size_t i = values.size(); i-- > 0;) {
      if (const std::uint32_t first = root(i); first != i) {
        next[i] = std::exchange(next[first], static_cast<std::uint32_t>(i));
      }
    }
    std::vector<Value> members;
    for (std::size_t first = 0; first < values.size(); ++first) {
      if (parents_[first] != first) continue;
      members.clear();
      members.push_back(std::move(values[first]));
      for (std::uint32_t i = next[first]; i != 0; i = next[i])
        members.push_back(std::move(values[i]));
      visit(members);
    }
  }

 private:
  std::vector<std::uint32_t> parents_;
};

// Of two that touch.
inline bool share_an_edge(const Rect& a, const Rect& b) {
  const Rect part = common_part(a, b);
  return part.low != part.high;
}

// Joins the boxes for which are_joined(a, b) holds. It is asked only of boxes that touch.
template <typename AreJoined>
Clusters cluster(const std::vector<Rect>& boxes, const AreJoined& are_joined) {
  Clusters clusters(boxes.size());
  const RectGrid grid(boxes);
  for (std::size_t i = 0; i < boxes.size(); ++i) {
    grid.for_each_touching(boxes[i], [&](std::size_t other) {
      if (other < i && are_joined(boxes[i], boxes[other])) clusters.join(i, other);
    });
  }
  return clusters;
}

}  // namespace eblow::osp::layout
