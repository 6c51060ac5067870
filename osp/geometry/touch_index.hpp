#pragma once

#include <cstddef>
#include <vector>

#include "osp/geometry/geometry.hpp"

namespace eblow::osp::layout {

// Whether two rectangles share a point.
inline bool rects_meet(const Rect& a, const Rect& b) {
  return a.low.x <= b.high.x && b.low.x <= a.high.x && a.low.y <= b.high.y && b.low.y <= a.high.y;
}

// Finds the boxes that share a point, in a tree of nested bounds. It names them by their positions.
class TouchIndex {
 public:
  explicit TouchIndex(const std::vector<Rect>& boxes);

  // Calls visit(i, j) once for each such pair.
  template <typename Visit>
  void for_each_pair(const Visit& visit) const {
    visit_pairs_within(root(), visit);
  }

  // Calls visit(i) for each box that meets the window.
  template <typename Visit>
  void for_each_meeting(const Rect& window, const Visit& visit) const {
    visit_meeting(root(), window, visit);
  }

 private:
  struct Item {
    Rect box;
    std::size_t position;
  };

  // A range of the items, numbered as in a heap.
  struct Node {
    std::size_t number;
    std::size_t begin;
    std::size_t end;

    std::size_t size() const { return end - begin; }
    bool is_leaf() const { return size() <= kLeafItems; }
    Node lower() const { return {2 * number + 1, begin, (begin + end) / 2}; }
    Node upper() const { return {2 * number + 2, (begin + end) / 2, end}; }
  };

  static constexpr std::size_t kLeafItems = 8;

  Node root() const { return {0, 0, items_.size()}; }
  void build(Node node);

  template <typename Visit>
  void visit_pairs_within(Node node, const Visit& visit) const {
    if (!node.is_leaf()) {
      visit_pairs_within(node.lower(), visit);
      visit_pairs_within(node.upper(), visit);
      return visit_pairs_between(node.lower(), node.upper(), visit);
    }
    for (std::size_t i = node.begin; i < node.end; ++i)
      visit_with(items_[i], i + 1, node.end, visit);
  }

  template <typename Visit>
  void visit_pairs_between(Node a, Node b, const Visit& visit) const {
    if (!rects_meet(bounds_[a.number], bounds_[b.number])) return;
    if (a.size() < b.size()) std::swap(a, b);
    if (!a.is_leaf()) {
      visit_pairs_between(a.lower(), b, visit);
      return visit_pairs_between(a.upper(), b, visit);
    }
    for (std::size_t i = a.begin; i < a.end; ++i) {
      if (rects_meet(items_[i].box, bounds_[b.number]))
        visit_with(items_[i], b.begin, b.end, visit);
    }
  }

  template <typename Visit>
  void visit_with(const Item& item, std::size_t begin, std::size_t end, const Visit& visit) const {
    for (std::size_t i = begin; i < end; ++i) {
      if (rects_meet(item.box, items_[i].box)) visit(item.position, items_[i].position);
    }
  }

  template <typename Visit>
  void visit_meeting(Node node, const Rect& window, const Visit& visit) const {
    if (!rects_meet(bounds_[node.number], window)) return;
    if (node.is_leaf()) {
      return visit_with({window, 0}, node.begin, node.end,
                        [&](std::size_t, std::size_t position) { visit(position); });
    }
    visit_meeting(node.lower(), window, visit);
    visit_meeting(node.upper(), window, visit);
  }

  std::vector<Item> items_;
  std::vector<Rect> bounds_;  // of each node
};

}  // namespace eblow::osp::layout
