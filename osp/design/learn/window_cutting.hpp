#pragma once

#include <vector>

#include "osp/fracture/pieces.hpp"

namespace eblow::osp::design {

// Cuts figures into few parts that each fit the reach, strip by strip. No cut leaves a thin part on
// either side, splits a shape that one shot can write, or runs along a wire. Bars are cut only if
// that saves a window, or if they must be. None if a piece is too large.
std::vector<layout::Figures> cut_into_windows(const layout::Figures& figures,
                                              const GridWriter& writer);

// The same for the share of the figures that belongs to `core`, but without the pieces that are too
// large. The shares of cores that abut fit together.
std::vector<layout::Figures> cut_into_windows(const layout::Figures& figures,
                                              const layout::Rect& core, const GridWriter& writer);

}  // namespace eblow::osp::design
