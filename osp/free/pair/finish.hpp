#pragma once

#include "osp/free/bound/area_relaxation.hpp"

// What improves any legal arrangement, whatever made it.
namespace eblow::osp::free {

// Slides everything toward each side in turn, and fills the holes that this opens.
Arrangement slide_and_fill(const Problem& problem, Arrangement arrangement,
                           const AreaPrices& prices, const Deadline& deadline);

// Anneals the best arrangement, or rows of the best items if there is none yet, as a sequence pair.
// A move costs as much as the whole stencil, so this pays, and is done, only where few items fit.
// Under a time limit it takes about `scale` times as long as its fixed work.
void refine_as_pair(Search& search, const AreaPrices& prices, double scale);

}  // namespace eblow::osp::free
