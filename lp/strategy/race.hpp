#pragma once

#include <memory>

#include "lp/simplex/simplex.hpp"
#include "lp/strategy/goal.hpp"

namespace eblow::lp {

// Solves as the goal asks. The status has not been checked, and `simplex` may be replaced.
//
// From a basis, that is the simplex method alone. Without one, an `automatic` solve starts the dual
// method, and brings in rivals if that goes on for long. On one thread a rival runs once it
// promises less work than the dual method seems to have left. On more, they run side by side.
// Counted work, never the clock, decides all this and the winner, so equal runs give equal bases.
Status solve_by_strategy(const Program& program, const Goal& goal,
                         std::unique_ptr<Simplex>& simplex, Monitor& monitor);

}  // namespace eblow::lp
