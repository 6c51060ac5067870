#pragma once

#include "osp/rows/core/stencil_rows.hpp"
#include "osp/rows/flow/relaxation.hpp"

// What `best` does to rows, however it came by them.
namespace eblow::osp::rows {

// Gives each row its shortest order, across rows in parallel. Then makes the rows fit, fills the
// room that is left, offers the plan, and returns its rows.
StencilRows refine(Search& search, StencilRows rows, const Prices& prices);

// Anneals the rows while marginal items come and go, and offers what that finds. `work` is in units
// of about a microsecond.
void anneal(Search& search, StencilRows rows, const Relaxation& relaxation, double work);

}  // namespace eblow::osp::rows
