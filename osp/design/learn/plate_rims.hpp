#pragma once

#include <vector>

#include "osp/design/learn/candidate.hpp"
#include "osp/design/learn/stencil_space.hpp"
#include "osp/job/layer_work.hpp"

namespace eblow::osp::design {

// A plate is written in squares of one reach, and what remains at two of its sides in rectangle
// characters of just that width. These are counted in the tiles that hold little but plates, since
// the clips of a sample end elsewhere than the plate does.
std::vector<Candidate> choose_plate_rims(const std::vector<LayerWork>& layers,
                                         const StencilSpace& space, const Poll& poll);

}  // namespace eblow::osp::design
