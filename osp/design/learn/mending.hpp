#pragma once

#include <vector>

#include "osp/job/match/pattern.hpp"

namespace eblow::osp::design {

// The pattern itself if a stencil can hold it. One that breaks a rule is mostly a cut or two away
// from good ones, and those are returned instead. They lie within it, and may leave some of it out.
std::vector<layout::Pattern> makeable_patterns(const layout::Pattern& pattern,
                                               const GridWriter& writer);

}  // namespace eblow::osp::design
