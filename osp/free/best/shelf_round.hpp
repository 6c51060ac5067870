#pragma once

#include <vector>

#include "osp/free/best/shelf_trial.hpp"

namespace eblow::osp::free {

// The stages of one round of the shelf search, in their order. Each offers what it finds, and does
// nothing once the search should stop.
class ShelfRound {
 public:
  // Without a time limit it does a fixed work. With one, it takes about `scale` times as long as
  // that, or else all the time that remains. Keeps references to the search and the items.
  ShelfRound(Search& search, const ItemsByAxis& by_axis, double scale);

  // Short trials with an elastic height show how many shelves each kind of shape holds. Returns
  // shapes that fill the stencil, the most promising first.
  std::vector<ShelfShape> survey();
  // Replicas of the first shapes cool on one ladder, and settle.
  std::vector<Trial> temper(const std::vector<ShelfShape>& shapes);
  // Pass by pass, the best replicas are copied, aimed anew at the stencil's height, reheated on the
  // ladder, and settled.
  void fit(std::vector<Trial> replicas);

 private:
  // How many trials of so many steps an item this share of the round pays for.
  double affordable(double share, double steps_per_item) const;
  // A share of the round, for a pass over so many trials.
  PassBudget take(double share, double trials);

  Search& search_;
  const ItemsByAxis& by_axis_;
  double item_count_;
  double steps_;  // of all trials together, at effort 1
  Deadline end_;
  double share_left_;
};

}  // namespace eblow::osp::free
