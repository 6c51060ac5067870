#pragma once

#include <functional>
#include <vector>

#include "osp/rows/core/stencil_rows.hpp"
#include "osp/search/search.hpp"

namespace eblow::osp::rows {

using ItemsByRow = IndexedVector<StencilRow, std::vector<Item>>;

// Sees the LP of each round just after it was solved.
using RoundObserver = std::function<void(const lp::Model&, const lp::Solution&)>;

// Rounding wastes the last of a row's room, so the rounds leave this many items' worth to the
// integer program.
inline constexpr double kOpenItemsPerRow = 1.5;

// Algorithm 1 of the paper: the items to add to each row.
ItemsByRow round_successively(Search& search, const StencilRows& rows,
                              double open_items = kOpenItemsPerRow,
                              const RoundObserver& observer = {});

// Algorithm 2 on each row and its additions, across rows in parallel. A row that is then too long
// loses what has least profit per length.
void refine_rows(const Search& search, StencilRows& rows, const ItemsByRow& additions);

}  // namespace eblow::osp::rows
