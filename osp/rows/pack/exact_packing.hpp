#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "osp/rows/core/stencil_rows.hpp"

namespace eblow::osp::rows {

struct PackingVerdict {
  std::optional<StencilRows> rows{};  // they fit, and hold all the items
  bool impossible = false;            // neither: the search gave up
  std::int64_t nodes = 0;
};

// Tries every division of the items among the rows, each row in its shortest order.
PackingVerdict pack_exactly(const Problem& problem, const RowFrame& frame,
                            std::span<const Item> items, std::int64_t most_nodes);

}  // namespace eblow::osp::rows
