#pragma once

#include <span>
#include <vector>

#include "osp/rows/stencil_rows.hpp"

namespace eblow::osp::rows {

// The shortest order of a row, in O(k log k).
// A row is a tour through blank levels that starts and ends at level 0: an item carries it from
// its left blank to its right one, and a change of level at a joint costs half the difference.
// That is the case of the travelling salesman that Gilmore and Gomory solved (1964).
std::vector<Item> shortest_order(const Problem& problem, std::span<const Item> items);

// Gives every row its shortest order, across rows in parallel.
void order_rows_exactly(StencilRows& rows);

}  // namespace eblow::osp::rows
