#pragma once

#include "lp/core/monitor.hpp"
#include "lp/core/program.hpp"
#include "lp/simplex/state/state.hpp"

namespace eblow::lp {

// Goes from a point near an optimum to a basis near an optimal one (Megiddo, 1991). The point is
// taken as the exact optimum of a slightly different program, in which each variable is either
// loose, between its bounds with no reduced cost, or at a bound. Loose variables are pushed into
// the basis or to a bound, and then the reduced costs of basic variables are pushed to zero.
// The state must have the slack basis, and `point` is unscaled.
void cross_over_from_near(State& state, const Point& point, Monitor& monitor);

}  // namespace eblow::lp
