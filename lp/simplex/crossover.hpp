#pragma once

#include "lp/core/monitor.hpp"
#include "lp/core/program.hpp"
#include "lp/simplex/state/state.hpp"

namespace eblow::lp {

// Goes from any optimum to an optimal vertex (Megiddo, 1991): each variable that is between its
// bounds is pushed to one, or until it can take the place of a basic variable that has reached one.
// The state must have the slack basis, and `optimum` is unscaled. The basis that results is primal
// feasible but for rounding; it may need degenerate pivots to be dual feasible too.
void cross_over(State& state, const Point& optimum, Monitor& monitor);

}  // namespace eblow::lp
