#include "osp/rows/paper/paper_order.hpp"

#include <algorithm>
#include <limits>
#include <tuple>

#include "osp/rows/core/sorting.hpp"

namespace eblow::osp::rows {

Length symmetric_blank(const Box& box, Length grain) {
  return grain * (((box.left + box.right) / grain + 1) / 2);
}

Length symmetric_width(const Problem& problem, Item item) {
  return problem.box(item).width - symmetric_blank(problem.box(item), problem.grain());
}

std::vector<Item> by_falling_blank(const Problem& problem, std::span<const Item> items) {
  return sorted_by(items,
                   [&](Item item) { return -symmetric_blank(problem.box(item), problem.grain()); });
}

RowRefiner::RowRefiner(const Problem& problem, const RowPacking& middle, int pruning_threshold)
    : problem_(&problem),
      middle_(middle.items()),
      pruning_threshold_(pruning_threshold),
      layers_{
          {PartialRow{middle.length(), middle.joint(0).entry, middle.joint(middle.size()).exit}}} {}

std::array<RowRefiner::PartialRow, 2> RowRefiner::extensions(int parent, const Box& box) const {
  if (middle_.empty() && added_.empty()) {
    const PartialRow alone{box.width, box.left, box.right};
    return {alone, alone};
  }
  const PartialRow& row = layers_.back()[parent];
  const Length apart = row.length + box.width;
  return {PartialRow{apart - std::min(box.right, row.left), box.left, row.right, parent, true},
          PartialRow{apart - std::min(box.left, row.right), row.left, box.right, parent, false}};
}

void RowRefiner::add(Item item) {
  Layer next;
  next.reserve(2 * layers_.back().size());
  for (int parent = 0; parent < std::ssize(layers_.back()); ++parent) {
    for (const PartialRow& row : extensions(parent, problem_->box(item))) next.push_back(row);
  }
  if (std::ssize(next) >= pruning_threshold_) prune(next);
  layers_.push_back(std::move(next));
  added_.push_back(item);
}

// A partial row is inferior when it is no shorter than another and its end blanks are no larger.
void RowRefiner::prune(Layer& layer) {
  std::ranges::stable_sort(layer, {}, [](const PartialRow& row) {
    return std::tuple(row.length, -row.left, -row.right);
  });
  Layer kept;
  for (const PartialRow& row : layer) {
    const auto beats = [&](const PartialRow& other) {
      return other.left >= row.left && other.right >= row.right;
    };
    if (std::ranges::none_of(kept, beats)) kept.push_back(row);
  }
  layer = std::move(kept);
}

Length RowRefiner::length() const {
  return std::ranges::min(layers_.back(), {}, &PartialRow::length).length;
}

Length RowRefiner::inner_length_with(Item item) const {
  Length least(std::numeric_limits<std::int64_t>::max());
  for (int parent = 0; parent < std::ssize(layers_.back()); ++parent) {
    for (const PartialRow& row : extensions(parent, problem_->box(item))) {
      least = std::min(least, row.length - (row.left + row.right) / 2);
    }
  }
  return least;
}

std::vector<Item> RowRefiner::order() const {
  std::vector<Item> order(middle_.size() + added_.size());
  auto front = order.begin();
  auto back = order.end();
  auto number =
      std::ranges::min_element(layers_.back(), {}, &PartialRow::length) - layers_.back().begin();
  for (std::size_t k = added_.size(); k > 0; --k) {
    const PartialRow& row = layers_[k][number];
    *(row.added_left ? front++ : --back) = added_[k - 1];
    number = row.parent;
  }
  std::ranges::copy(middle_, front);
  return order;
}

std::vector<Item> refined_order(const Problem& problem, std::span<const Item> items,
                                int pruning_threshold, const RowPacking& middle) {
  RowRefiner refiner(problem, middle, pruning_threshold);
  for (const Item item : by_falling_blank(problem, items)) refiner.add(item);
  return refiner.order();
}

}  // namespace eblow::osp::rows
