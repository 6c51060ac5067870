#pragma once

#include <vector>

#include "osp/rows/core/stencil_rows.hpp"
#include "osp/rows/flow/flow_lp.hpp"
#include "osp/search/search.hpp"

// Annealing of rows, on the tempering driver, with overflow as a rising penalty.
namespace eblow::osp::rows {

// How overflow is driven out. A soft wall squeezes all rows a little below the capacity, which
// wastes least when rows are long. A firm one lets them fill up, and is what short rows need.
enum class Wall { soft, firm };

// Moves the items between the rows until all fit, or for `steps` steps. Returns the rows that
// overflow least. Offers nothing.
StencilRows even_out(Search& search, const StencilRows& rows, double steps, Wall wall);

// Moves the items between the rows at almost no cost in length, keeping the rows only roughly even.
// Runs on the calling thread.
StencilRows stir(const StencilRows& rows, double steps, const Deadline& deadline, Random& random);

// As even_out(), but the items of `marginal` may also come and go, at the LP's prices. Offers the
// best rows that fit, and returns the last rows of least energy, which may overflow.
StencilRows anneal_with_swaps(Search& search, const StencilRows& rows,
                              const std::vector<Item>& marginal, const Prices& prices,
                              double steps);

}  // namespace eblow::osp::rows
