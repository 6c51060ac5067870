#pragma once

#include "lp/simplex/state/state.hpp"

namespace eblow::lp {

// Small random changes that break the ties of degenerate problems, so that pivots make progress.
// The simplex driver takes them back at the end, and mends what that leaves infeasible.

// For the dual method. Moves non-basic costs away from dual infeasibility. It starts gently, as the
// true reduced costs may be small, and grows with the number of `stalls` that it has not cured.
void perturb_costs(State& state, int stalls);

// For the primal method. Widens the bounds of the basic variables.
void perturb_bounds(State& state);

}  // namespace eblow::lp
