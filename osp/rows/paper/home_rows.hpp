#pragma once

#include "osp/rows/core/stencil_rows.hpp"
#include "osp/search/search.hpp"

namespace eblow::osp::rows {

// Where each item would best go. Formulation (3) cannot tell: it sees only the mean of an item's
// two blanks, so all rows are alike to it, while a true row is short only if facing blanks match.
struct HomeRows {
  // Of every item that the rows do not hold yet. Rows with close numbers expect like blanks.
  IndexedVector<Item, StencilRow> row{};
  // Whether Algorithm 2 finds the item matching neighbours there.
  IndexedVector<Item, bool> is_matched{};
  // B_j: what the row with its matched items takes beyond their w_i - s_i.
  IndexedVector<StencilRow, Length> overhead{};
};

// The items that the rows do not hold, by falling profit per length, until their cores fill `room`
// and there are `at_least` of them.
std::vector<Item> densest_left_off(const StencilRows& rows,
                                   const IndexedVector<Item, double>& profits, double room,
                                   std::size_t at_least = 0);

// Theorem 1's greedy order, on many rows at once and with the true blanks: the items of most profit
// per length are dealt by falling blank, each to a row with an end that matches it.
// Absent if the search should stop.
std::optional<HomeRows> find_home_rows(const Search& search, const StencilRows& rows,
                                       const IndexedVector<Item, double>& profits);

}  // namespace eblow::osp::rows
