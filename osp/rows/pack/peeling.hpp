#pragma once

#include "osp/rows/core/stencil_rows.hpp"
#include "osp/search/search.hpp"

namespace eblow::osp::rows {

// Peeling leaves at least this many rows to the annealer.
inline constexpr int kLeastOpenRows = 12;

// As even_out(), for many short rows. There, annealing leaves a few rows overflowing while the room
// to mend them is spread thinly over all. So the rows are stirred, those that happen to be full and
// waste nothing are closed, and the last few get all the room.
StencilRows even_out_by_peeling(Search& search, const StencilRows& dealt, double steps);

}  // namespace eblow::osp::rows
