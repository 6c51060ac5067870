#pragma once

#include "osp/rows/core/row_frame.hpp"
#include "osp/search/search.hpp"

namespace eblow::osp::rows {

// The default method for rows. The search has a plan already.
void run_best_method(Search& search, const RowFrame& frame);

}  // namespace eblow::osp::rows
