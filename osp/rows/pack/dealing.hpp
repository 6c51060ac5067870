#pragma once

#include <span>

#include "osp/rows/core/stencil_rows.hpp"

namespace eblow::osp::rows {

// Deals items into the rows so that their total length is close to the least possible. The rows
// come out uneven: evening them out costs little length, and is left to the annealer.
// The lowest left blanks start rows and the lowest right blanks end them; the other blanks are
// matched in sorted order. That leaves cycles, which join the rows, highest levels first.
StencilRows deal(const Problem& problem, const RowFrame& frame, std::span<const Item> items);

}  // namespace eblow::osp::rows
