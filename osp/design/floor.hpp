#pragma once

#include <vector>

#include "osp/job/layer_work.hpp"

namespace eblow::osp::design {

// The floor: shots of the slowest region, with all layers added, that no legal job can beat,
// whatever its stencil. The layers share one writer. It does not depend on the threads.
//
// Points of a layer, no two of which fit one shot, need a shot each, and an area needs its size
// over the largest open area. Some region fires at least its even share of those shots, and each
// fires those that lie so deep within it that no shot centred elsewhere reaches them.
Shots floor_shots(const std::vector<layout::LayerWork>& layers, const Poll& poll);

}  // namespace eblow::osp::design
