#pragma once

#include <span>

#include "osp/rows/core/stencil_rows.hpp"
#include "osp/search/search.hpp"

namespace eblow::osp::rows {

// Packs all the items into the rows, in about `steps` annealing steps. The rows may overflow.
StencilRows pack_items(Search& search, const RowFrame& frame, std::span<const Item> items,
                       double steps);

}  // namespace eblow::osp::rows
