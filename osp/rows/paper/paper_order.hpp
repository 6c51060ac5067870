#pragma once

#include <array>
#include <span>
#include <vector>

#include "osp/rows/core/row_packing.hpp"

// Row ordering as in section 3 of the E-BLOW paper.
namespace eblow::osp::rows {

// s_i: the mean of the two blanks, rounded up to the table's finest step.
Length symmetric_blank(const Box& box, Length grain);

// w_i - s_i: the length that formulation (3) charges for an item.
Length symmetric_width(const Problem& problem, Item item);

// Theorem 1: with symmetric blanks, this order is a shortest one, of length sum(w - s) + max(s).
std::vector<Item> by_falling_blank(const Problem& problem, std::span<const Item> items);

// The dynamic program of Algorithm 2: all orders that add k items in turn at either end of a row.
// Partial rows are pruned whenever there are `pruning_threshold` of them; that drops only inferior
// ones, so the threshold changes the time and not the length.
class RowRefiner {
 public:
  // Keeps a reference to the problem. The items of `middle` stay together, in their order.
  RowRefiner(const Problem& problem, const RowPacking& middle, int pruning_threshold);

  void add(Item item);
  // The least length, were the item added, without half of each end blank: a neighbour to come may
  // share it. This exceeds the items' cores by just what their blanks fail to match.
  Length inner_length_with(Item item) const;

  // Of the shortest order.
  Length length() const;
  std::vector<Item> order() const;

 private:
  struct PartialRow {
    Length length;
    Length left;
    Length right;
    int parent = 0;  // in the layer before
    bool added_left = false;
  };
  using Layer = std::vector<PartialRow>;

  std::array<PartialRow, 2> extensions(int parent, const Box& box) const;
  static void prune(Layer& layer);

  const Problem* problem_;
  std::vector<Item> middle_;
  int pruning_threshold_;
  std::vector<Item> added_;
  std::vector<Layer> layers_;  // one more than the items added
};

// Algorithm 2: the shortest order that adds the items around `middle`, by falling blank.
std::vector<Item> refined_order(const Problem& problem, std::span<const Item> items,
                                int pruning_threshold, const RowPacking& middle = {});

}  // namespace eblow::osp::rows
