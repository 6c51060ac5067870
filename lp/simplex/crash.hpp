#pragma once

#include "lp/simplex/state/state.hpp"

namespace eblow::lp {

// Improves on the slack basis, in the manner of Bixby (1992): columns that are likely to end up
// basic take the place of the slacks of equations, which cannot stay. The basis stays triangular,
// with large pivots. For the dual method it takes only free columns, and those without cost, which
// leave the duals as they are.
IndexedVector<Col, BasisStatus> crash_basis(const State& state, bool for_primal);

}  // namespace eblow::lp
