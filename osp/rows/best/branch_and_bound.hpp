#pragma once

#include "osp/rows/flow/relaxation.hpp"

namespace eblow::osp::rows {

// Raises the search's bound by branching on the flow LP, and offers the plans that it meets.
// Each pass refutes, depth first, all plans below a target, which then moves up: a low target
// leaves few items open, and successive nodes differ little, so the LP stays small and warm.
// `work` is in units of about a microsecond.
void branch_and_bound(Search& search, const RowFrame& frame, const Relaxation& relaxation,
                      double work);

}  // namespace eblow::osp::rows
