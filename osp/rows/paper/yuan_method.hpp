#pragma once

#include "osp/rows/core/stencil_rows.hpp"
#include "osp/search/search.hpp"

namespace eblow::osp::rows {

// The paper's second baseline, reconstructed from its description. It improves the greedy rows
// until nothing changes: reorder each row, swap between rows, and swap with the items left off.
// Items rank by their savings summed over the regions.
void run_yuan_method(Search& search, StencilRows rows);

}  // namespace eblow::osp::rows
