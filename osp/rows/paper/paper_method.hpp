#pragma once

#include <functional>

#include "osp/rows/core/stencil_rows.hpp"
#include "osp/search/search.hpp"

namespace eblow::osp::rows {

// Sees the LP of each round just after it was solved.
using RoundObserver = std::function<void(const lp::Model&, const lp::Solution&)>;

// Algorithm 1 of the paper. Algorithm 2 runs inside each round, so that no row exceeds its true
// length, and the next round's LP sees the true room.
void round_successively(Search& search, StencilRows& rows, const RoundObserver& observer = {});

// Section 3 of the paper, on rows that hold the required items.
void run_paper_method(Search& search, StencilRows rows);

}  // namespace eblow::osp::rows
