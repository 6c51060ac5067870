#pragma once

#include <span>
#include <vector>

#include "osp/free/shelves/settling.hpp"
#include "osp/free/shelves/shelf_annealer.hpp"
#include "osp/free/shelves/shelf_shape.hpp"

namespace eblow::osp::free {

// A shelf layout on its way to a plan, and what its latest settling showed.
struct Trial {
  ShelfShape shape;
  ShelfAnnealer state;
  // The shots that it should reach once its stacks have the stencil's height. A missing required
  // item counts as more than all shots.
  double promise = 0;
  double settled_height = 0;  // a share of the stencil's
  bool fits = false;          // no pile was higher than the stencil
  std::size_t misses = 0;     // passes since it last fitted
  // The expected heights at which the stacks would have settled to just the stencil's.
  IndexedVector<StripId, double> fitting_heights{};

  void anneal(std::int64_t steps, const Heat& heat, Random& random) {
    state.anneal(steps, heat, random);
  }
  double energy() const { return state.energy(); }
};

// What one pass over some trials may spend.
struct PassBudget {
  double steps = 0;       // of each trial, at effort 1 and without a time limit
  double time_share = 1;  // of all together, under a time limit
};

// None at the deadline.
std::vector<Trial> seed_trials(const Search& search, std::span<const ShelfShape> shapes,
                               ShelfAnnealer::Height height);

// Anneals the trials side by side from this point of their course on, those of a fixed height on
// one ladder. Then settles and judges them, slides and fills their arrangements, and offers those.
// False if the search should stop.
bool run_pass(Search& search, std::vector<Trial>& trials, double start, const PassBudget& budget);

// The height at which a stack should settle just below the stencil's: by the usual margin times
// the caution.
double aimed_height(const Trial& trial, StripId strip, double caution);
// Allows each stack that height. One that stays too high gets a lower shelf besides.
void aim(Trial& trial, double caution);

}  // namespace eblow::osp::free
