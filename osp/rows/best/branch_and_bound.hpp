#pragma once

#include <tbb/task_group.h>

#include "osp/rows/best/side_search.hpp"
#include "osp/rows/flow/relaxation.hpp"

namespace eblow::osp::rows {

// Raises the search's bound by branching on the flow LP, and offers the plans that it meets.
// Each pass refutes, depth first, all plans below a target, which then moves up: a low target
// leaves few items open, and successive nodes differ little, so the LP stays small and warm.
// `work` is in units of about a microsecond.
void branch_and_bound(Search& search, const RowFrame& frame, const Relaxation& relaxation,
                      double work);

// The same on another thread, if there is one, while the caller goes on with the search.
class BranchingAside {
 public:
  // Keeps references to the frame and the relaxation.
  BranchingAside(Search& search, const RowFrame& frame, const Relaxation& relaxation, double work);

  // Waits, and hands over the plan and the bound.
  void join(Search& search);

 private:
  SideSearch side_;
  tbb::task_group task_;
};

}  // namespace eblow::osp::rows
