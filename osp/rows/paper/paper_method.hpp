#pragma once

#include "osp/rows/core/stencil_rows.hpp"
#include "osp/search/search.hpp"

namespace eblow::osp::rows {

// Section 3 of the paper and the three steps of its journal version, on rows that hold the required
// items.
void run_paper_method(Search& search, StencilRows rows);

}  // namespace eblow::osp::rows
