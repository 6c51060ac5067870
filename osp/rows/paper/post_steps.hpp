#pragma once

#include "osp/rows/core/stencil_rows.hpp"
#include "osp/search/search.hpp"

// The two steps that the journal version of the paper takes after Algorithm 2.
namespace eblow::osp::rows {

// An item that is left off takes the place of one in whose row it then fits, for as long as that
// lowers the slowest region's shots.
void swap_for_better(Search& search, StencilRows& rows);

// Each row takes at most one more item, at any joint, by a matching of most profit. That repeats
// until nothing fits.
void insert_by_matching(Search& search, StencilRows& rows);

}  // namespace eblow::osp::rows
