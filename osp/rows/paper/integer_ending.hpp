#pragma once

#include "osp/rows/core/stencil_rows.hpp"
#include "osp/search/search.hpp"

namespace eblow::osp::rows {

// Fills the room that the rounds left by a small integer program:
//
//   maximise    sum of profit_i a_ij                  over the best items that are left off
//   such that   sum of d_ij a_ij <= the room of j     for each row j
//               sum of a_ij <= 1                      for each item, and for each joint of a row
//
// where d_ij is what item i adds to row j at its best joint. Branch and bound on the warm simplex
// makes one row whole after another, while the later ones stay relaxed.
void fill_by_integer_program(Search& search, StencilRows& rows);

}  // namespace eblow::osp::rows
