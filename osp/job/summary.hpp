#pragma once

#include <vector>

#include "osp/check/stencil_judge.hpp"
#include "osp/job/tally.hpp"

namespace eblow::osp::layout {

JobSummary summarise(const std::vector<Tally>& tallies, const Stencil& stencil,
                     const check::StencilVerdict& verdict);
// Judges the stencil first, by the rules of the jobs.
JobSummary summarise(const std::vector<Tally>& tallies, const Stencil& stencil);

}  // namespace eblow::osp::layout
