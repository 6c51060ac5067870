#pragma once

#include <vector>

#include "osp/rows/flow_lp.hpp"
#include "osp/rows/stencil_rows.hpp"
#include "osp/search/search.hpp"

// Annealing of rows, on the tempering driver, with overflow as a rising penalty.
namespace eblow::osp::rows {

// Moves the items between the rows until all fit, or for `steps` steps. Returns the rows that
// overflow least. Offers nothing.
StencilRows even_out(Search& search, const StencilRows& rows, double steps);

// As even_out(), but the items of `marginal` may also come and go, at the LP's prices. Offers the
// best rows that fit, and returns each replica's last rows.
std::vector<StencilRows> anneal_with_swaps(Search& search, const StencilRows& rows,
                                           const std::vector<Item>& marginal, const Prices& prices,
                                           double steps);

}  // namespace eblow::osp::rows
