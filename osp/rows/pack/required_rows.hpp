#pragma once

#include <optional>

#include "osp/rows/core/stencil_rows.hpp"
#include "osp/search/search.hpp"

namespace eblow::osp::rows {

// Tells the search if the required items exceed the rows in length or in number.
void refuse_required_excess(Search& search, const RowFrame& frame);

// Rows that hold just the required items: placed greedily if that works, and else by search.
// Absent if no way is found; if none exists, the search may be told so.
std::optional<StencilRows> place_required(Search& search, const RowFrame& frame);

}  // namespace eblow::osp::rows
