#pragma once

#include "osp/design/planned_stencil.hpp"

namespace eblow::osp::design {

// Has the planner choose from the shortlist and place its choice around the kept characters, which
// stay the first. New patterns are named for the layer until count_jobs() knows better.
PlannedStencil place_characters(const Shortlist& shortlist, const StencilSpace& space,
                                PlannedStencil kept, Layer layer, Options planning);

}  // namespace eblow::osp::design
