#pragma once

#include <vector>

#include "osp/job/match/pattern.hpp"

namespace eblow::osp::design {

// What a stencil can hold of a pattern that has pieces: itself, parts of it, or nothing.
std::vector<layout::Pattern> makeable_curved_patterns(const layout::Pattern& pattern,
                                                      const GridWriter& writer);

}  // namespace eblow::osp::design
