#pragma once

#include <optional>
#include <span>

#include "osp/rows/core/stencil_rows.hpp"
#include "osp/search/budget.hpp"

namespace eblow::osp::rows {

enum class Joints { row_ends, all };

// The item's best joint in the row, if it fits there.
std::optional<Insertion> fitting_insertion(const StencilRows& rows, StencilRow row, Item item,
                                           Joints joints = Joints::all);

// Puts each item of `order` that is left off where it adds least length, if it fits anywhere.
// The first few thousand are tried even past the deadline, so that a late plan is still of use.
void insert_greedily(StencilRows& rows, std::span<const Item> order, Joints joints,
                     const Deadline& deadline);

// Takes optional items out of overflowing rows, those that lose least profit per length first.
// A row of required items alone may still overflow.
void evict_overflow(StencilRows& rows, const IndexedVector<Item, double>& profits);

// All items: the required ones first, then by falling profit per core width.
std::vector<Item> rank_by_density(const Problem& problem, IndexedVector<Item, double> profits);

}  // namespace eblow::osp::rows
