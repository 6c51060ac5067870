#pragma once

#include <cstdint>

#include "osp/design/learn/proposals.hpp"
#include "osp/design/learn/sample.hpp"

namespace eblow::osp::design {

// Where the geometry repeats along one axis or both, as in a memory or a grating: the largest block
// of whole periods, with the wires that run through it, and single rows and columns for its rims.
// Arrays are found by probing the flat geometry at random bars.
Proposals propose_blocks(const Sample& sample, const StencilSpace& space, std::uint64_t seed,
                         const Poll& poll);

}  // namespace eblow::osp::design
