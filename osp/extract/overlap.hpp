#pragma once

#include <map>

#include "osp/extract/census.hpp"
#include "osp/layout/chip.hpp"

namespace eblow::osp::layout {

// What each cell draws itself.
using MergedCells = IndexedVector<CellId, std::map<Layer, Geometry>>;

// The share of the area that cells draw on a layer which is surplus, since others draw it too.
// Estimated from a thousand points, spread evenly over what is drawn, without flattening.
// What the census counts once is no surplus.
double estimate_surplus_share(const Chip& chip, const Census& census, const MergedCells& merged,
                              Layer layer);

}  // namespace eblow::osp::layout
