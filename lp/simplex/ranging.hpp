#pragma once

#include <optional>

#include "lp/simplex/state/state.hpp"

namespace eblow::lp {

// One ratio test for each basic column and each row at a bound. The state must be optimal and
// fresh. The figures are unscaled, in the model's own sense. Returns nothing if the monitor calls a
// stop.
std::optional<Ranging> compute_ranging(State& state, Monitor& monitor);

}  // namespace eblow::lp
