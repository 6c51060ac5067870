#pragma once

#include <array>
#include <vector>

#include "osp/free/shelves/shelf_trial.hpp"

namespace eblow::osp::free {

// The number of shelves matters more than any amount of annealing, so a round has three stages:
// a survey of directions and numbers of strips, with an elastic height, which shows how many
// shelves each holds; a race of the most promising whole numbers; and long trials of the winner.
class ShelfSearch {
 public:
  // Keeps references to both.
  ShelfSearch(Search& search, const AreaPrices& prices);

  // Without a time limit, it does its fixed work. With one, it takes about `scale` times as long as
  // that, or else all the time that remains.
  void run(double scale);

 private:
  void run_round(double scale);
  double affordable_steps() const;
  std::vector<Trial> run_stage(std::vector<ShelfShape> shapes, double share, double scale,
                               TrialBudget budget);

  Search& search_;
  std::array<ShelfStock, 2> stocks_;
  double pieces_;
  double work_;  // in steps of all trials together
};

}  // namespace eblow::osp::free
