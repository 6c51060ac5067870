#pragma once

#include <span>
#include <vector>

#include "osp/free/shelves/shelf_annealer.hpp"
#include "osp/free/shelves/shelf_seed.hpp"

namespace eblow::osp::free {

// What annealing and settling made of one shape.
struct Trial {
  ShelfShape shape;  // with the overdraft that it should have had
  // The shots that it should reach with that overdraft. A missing required item counts as more
  // than all shots.
  double promise = 0;
  double settled_height = 0;  // a share of the stencil's
  double core_height = 0;     // the mean over its pieces, in steps
};

struct TrialBudget {
  double steps = 0;       // of each trial, at effort 1 and without a time limit
  double time_share = 1;  // of all together, under a time limit
  ShelfAnnealer::Height height = ShelfAnnealer::Height::fixed;
  // How often the allowed heights are corrected by how the strips settled, and the end repeated.
  int corrections = 0;
  bool are_replicas = false;  // the shapes are equal, and the trials may be coupled
};

// Seeds, anneals and settles the shapes side by side, and offers the results.
std::vector<Trial> run_trials(Search& search, std::span<const ShelfShape> shapes,
                              const TrialBudget& budget);

}  // namespace eblow::osp::free
