#include "osp/rows/paper/paper_order.hpp"

#include <algorithm>
#include <tuple>

namespace eblow::osp::rows {
namespace {

struct PartialRow {
  Length length;
  Length left;
  Length right;
  int parent = 0;  // in the layer before
  bool added_left = false;
};

using Layer = std::vector<PartialRow>;

Layer extend(const Layer& layer, const Box& box) {
  Layer next;
  next.reserve(2 * layer.size());
  for (int parent = 0; parent < std::ssize(layer); ++parent) {
    const PartialRow& row = layer[parent];
    const Length apart = row.length + box.width;
    next.push_back({apart - std::min(box.right, row.left), box.left, row.right, parent, true});
    next.push_back({apart - std::min(box.left, row.right), row.left, box.right, parent, false});
  }
  return next;
}

// A partial row is inferior when it is no shorter than another and its end blanks are no larger.
void prune(Layer& layer) {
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

std::vector<Item> trace_shortest(const std::vector<Layer>& layers, const std::vector<Item>& added) {
  std::vector<Item> order(added.size());
  std::size_t front = 0;
  std::size_t back = added.size();
  auto number =
      std::ranges::min_element(layers.back(), {}, &PartialRow::length) - layers.back().begin();
  for (std::size_t k = added.size(); k-- > 0;) {
    const PartialRow& row = layers[k][number];
    order[row.added_left ? front++ : --back] = added[k];
    number = row.parent;
  }
  return order;
}

}  // namespace

Length symmetric_blank(const Box& box, Length grain) {
  return grain * (((box.left + box.right) / grain + 1) / 2);
}

std::vector<Item> by_falling_blank(const Problem& problem, std::span<const Item> items) {
  std::vector<Item> order(items.begin(), items.end());
  std::ranges::sort(order, {}, [&](Item item) {
    return std::pair(-symmetric_blank(problem.box(item), problem.grain()), item);
  });
  return order;
}

std::vector<Item> refined_order(const Problem& problem, std::span<const Item> items,
                                int pruning_threshold) {
  if (items.empty()) return {};
  const std::vector<Item> added = by_falling_blank(problem, items);
  const Box& first = problem.box(added.front());
  std::vector<Layer> layers{{PartialRow{first.width, first.left, first.right}}};
  for (std::size_t k = 1; k < added.size(); ++k) {
    layers.push_back(extend(layers.back(), problem.box(added[k])));
    if (std::ssize(layers.back()) >= pruning_threshold) prune(layers.back());
  }
  return trace_shortest(layers, added);
}

}  // namespace eblow::osp::rows
