#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "osp/search/problem.hpp"

namespace eblow::osp::rows {

// Where two neighbours meet. The two ends of a row count as neighbours without blanks.
struct Joint {
  Length end;    // of the box before it
  Length start;  // of the box after it
  Length exit;   // the right blank of the box before it
  Length entry;  // the left blank of the box after it
};

// The items first to last - 1 of a row. It lies between the joints of the same numbers.
struct Stretch {
  int first = 0;
  int last = 0;
  bool empty() const { return first == last; }
};

struct Insertion {
  int joint = 0;
  Length length;  // of the row afterwards
};

// One row, left to right. Neighbours overlap by the smaller of their facing blanks.
// Invariant: length() == sum(widths) - sum(overlaps); it may exceed the stencil's width.
// Taking an item out never lengthens a row.
class RowPacking {
 public:
  RowPacking() = default;
  RowPacking(const Problem& problem, std::span<const Item> items);

  int size() const { return static_cast<int>(items_.size()); }
  const std::vector<Item>& items() const { return items_; }
  std::span<const Item> items(Stretch stretch) const {
    return {items_.data() + stretch.first, items_.data() + stretch.last};
  }
  // From 0, before the first item, to size(), after the last.
  const Joint& joint(int number) const { return joints_[number]; }
  Length length() const { return joints_.back().end; }

  // The length if `stretch` gave way to nothing, to one box, or to a stretch of another row. O(1).
  Length length_without(Stretch stretch) const {
    const Joint& before = joints_[stretch.first];
    const Joint& after = joints_[stretch.last];
    return before.end - std::min(before.exit, after.entry) + length() - after.start;
  }
  Length length_with(Stretch stretch, const Box& box) const {
    return length_with(stretch, box.width, box.left, box.right);
  }
  Length length_with(Stretch stretch, const RowPacking& donor, Stretch given) const {
    if (given.empty()) return length_without(stretch);
    const Joint& first = donor.joints_[given.first];
    const Joint& last = donor.joints_[given.last];
    return length_with(stretch, last.end - first.start, first.entry, last.exit);
  }

  // The best joint for the box, numbered as it will be once `removed` is gone. O(size).
  Insertion best_insertion(const Box& box, Stretch removed = {}) const;

  // `items` must not point into this row. O(size).
  void replace(const Problem& problem, Stretch stretch, std::span<const Item> items);

 private:
  Length length_with(Stretch stretch, Length width, Length left, Length right) const {
    const Joint& before = joints_[stretch.first];
    const Joint& after = joints_[stretch.last];
    return before.end - std::min(before.exit, left) + width - std::min(right, after.entry) +
           length() - after.start;
  }

  std::vector<Item> items_;
  std::vector<Joint> joints_{Joint{}};
};

}  // namespace eblow::osp::rows
