#pragma once

#include <span>
#include <vector>

#include "osp/rows/core/stencil_rows.hpp"

namespace eblow::osp::rows {

// The shortest order of a row, in O(k log k): a tour in which a stop without blanks stands for the
// two ends.
std::vector<Item> shortest_order(const Problem& problem, std::span<const Item> items);

// Gives every row its shortest order, across rows in parallel.
void order_rows_exactly(StencilRows& rows);

}  // namespace eblow::osp::rows
