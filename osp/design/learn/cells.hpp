#pragma once

#include "osp/design/learn/proposals.hpp"
#include "osp/job/layer_work.hpp"

namespace eblow::osp::design {

// The hierarchy's hint: each small cell that is placed often, in each of its poses, cut into
// windows.
Proposals propose_cells(const std::vector<LayerWork>& layers, const StencilSpace& space,
                        const Poll& poll);

}  // namespace eblow::osp::design
