#include "osp/rows/core/row_packing.hpp"

namespace eblow::osp::rows {

RowPacking::RowPacking(const Problem& problem, std::span<const Item> items) {
  replace(problem, {}, items);
}

Insertion RowPacking::best_insertion(const Box& box, Stretch removed) const {
  Insertion best{removed.first, length_with(removed, box)};
  const Length base = length_without(removed) + box.width;
  const auto consider = [&](const Joint& at, int number) {
    const Length longer =
        base + (at.end - at.start) - std::min(at.exit, box.left) - std::min(box.right, at.entry);
    if (longer < best.length) best = {number, longer};
  };
  for (int number = 0; number < removed.first; ++number) consider(joints_[number], number);
  for (int number = removed.last + 1; number <= size(); ++number) {
    consider(joints_[number], number - (removed.last - removed.first));
  }
  return best;
}

void RowPacking::replace(const Problem& problem, Stretch stretch, std::span<const Item> items) {
  const auto gap = items_.erase(items_.begin() + stretch.first, items_.begin() + stretch.last);
  items_.insert(gap, items.begin(), items.end());
  joints_.resize(items_.size() + 1);
  for (int number = stretch.first; number < size(); ++number) {
    const Box& box = problem.box(items_[number]);
    Joint& before = joints_[number];
    before.entry = box.left;
    before.start = before.end - std::min(before.exit, box.left);
    joints_[number + 1].end = before.start + box.width;
    joints_[number + 1].exit = box.right;
  }
  joints_.back().entry = Length{};
  joints_.back().start = joints_.back().end;
}

}  // namespace eblow::osp::rows
