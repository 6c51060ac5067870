#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace eblow::osp::free {

// A k-d tree (Bentley, 1975) over a fixed set of points, with range search and deletion.
// It is balanced and implicit: a stretch of `nodes_` is a subtree, whose root stands in the middle.
class KdTree {
 public:
  static constexpr std::size_t kDimensions = 7;
  using Key = std::array<double, kDimensions>;

  // Both ends belong to it.
  struct Range {
    Key low{};
    Key high{};
    bool contains(const Key& key) const;
  };

  // A point is known by its position in `keys`.
  explicit KdTree(std::span<const Key> keys);

  bool contains(std::size_t point) const { return nodes_[node_of_[point]].is_present; }
  // O(log n). The point must be present.
  void erase(std::size_t point);
  // The present points in the range, or `limit` of them if there are more.
  std::vector<std::size_t> find(const Range& range, std::size_t limit) const;

 private:
  struct Node {
    Key key{};
    std::size_t point = 0;
    std::size_t present_below = 0;  // itself included
    std::uint8_t dimension = 0;
    bool is_present = true;
  };

  static void build(std::span<Node> subtree, std::size_t dimension);
  static void collect(std::span<const Node> subtree, const Range& range, std::size_t limit,
                      std::vector<std::size_t>& found);

  std::vector<Node> nodes_;
  std::vector<std::size_t> node_of_;
};

}  // namespace eblow::osp::free
