#pragma once

#include <vector>

#include "osp/job/tally.hpp"

namespace eblow::osp::layout {

JobSummary summarise(const std::vector<Tally>& tallies, const Stencil& stencil);

}  // namespace eblow::osp::layout
