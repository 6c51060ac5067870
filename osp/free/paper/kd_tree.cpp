#include "osp/free/paper/kd_tree.hpp"

#include <algorithm>

namespace eblow::osp::free {

bool KdTree::Range::contains(const Key& key) const {
  for (std::size_t dimension = 0; dimension < kDimensions; ++dimension) {
    if (key[dimension] < low[dimension] || key[dimension] > high[dimension]) return false;
  }
  return true;
}

KdTree::KdTree(std::span<const Key> keys) : node_of_(keys.size()) {
  nodes_.reserve(keys.size());
  for (const Key& key : keys) nodes_.push_back({.key = key, .point = nodes_.size()});
  build(nodes_, 0);
  for (std::size_t node = 0; node < nodes_.size(); ++node) node_of_[nodes_[node].point] = node;
}

// The dimensions take turns, but one in which all points agree is passed over.
void KdTree::build(std::span<Node> subtree, std::size_t dimension) {
  if (subtree.empty()) return;
  const auto coordinate = [&](const Node& node) { return node.key[dimension]; };
  const auto differs = [&](const Node& node) { return coordinate(node) != coordinate(subtree[0]); };
  for (std::size_t turn = 1; turn < kDimensions && std::ranges::none_of(subtree, differs); ++turn) {
    dimension = (dimension + 1) % kDimensions;
  }
  const std::size_t middle = subtree.size() / 2;
  std::ranges::nth_element(subtree, subtree.begin() + static_cast<std::ptrdiff_t>(middle), {},
                           coordinate);
  subtree[middle].dimension = static_cast<std::uint8_t>(dimension);
  subtree[middle].present_below = subtree.size();
  build(subtree.first(middle), (dimension + 1) % kDimensions);
  build(subtree.subspan(middle + 1), (dimension + 1) % kDimensions);
}

void KdTree::erase(std::size_t point) {
  const std::size_t node = node_of_[point];
  nodes_[node].is_present = false;
  std::size_t begin = 0;
  std::size_t end = nodes_.size();
  while (begin <= node && node < end) {
    const std::size_t root = begin + (end - begin) / 2;
    --nodes_[root].present_below;
    if (node > root) {
      begin = root + 1;
    } else {
      end = root;
    }
  }
}

std::vector<std::size_t> KdTree::find(const Range& range, std::size_t limit) const {
  std::vector<std::size_t> found;
  collect(nodes_, range, limit, found);
  return found;
}

void KdTree::collect(std::span<const Node> subtree, const Range& range, std::size_t limit,
                     std::vector<std::size_t>& found) {
  if (subtree.empty() || found.size() >= limit) return;
  const std::size_t middle = subtree.size() / 2;
  const Node& root = subtree[middle];
  if (root.present_below == 0) return;
  if (root.is_present && range.contains(root.key)) found.push_back(root.point);
  const double cut = root.key[root.dimension];
  if (range.low[root.dimension] <= cut) collect(subtree.first(middle), range, limit, found);
  if (range.high[root.dimension] >= cut) collect(subtree.subspan(middle + 1), range, limit, found);
}

}  // namespace eblow::osp::free
