#pragma once

#include <functional>
#include <vector>

#include "osp/job/match/packing.hpp"
#include "osp/model/control.hpp"

namespace eblow::osp::layout {

// A set of figures, written: each character shot and each of the bars is one shot, and the pieces
// take their own.
struct Cover {
  std::vector<CharacterShot> character_shots{};
  Figures shaped{};
};

// Finds the stencil's patterns in the figures, chooses among them for the fewest shots, and cuts
// what is left afresh. The figures are cut into bars.
Cover cover_figures(const Figures& figures, const StencilPatterns& on_stencil, const Poll& poll);

// What a packing leaves of its figures. It is not yet cut into bars.
Figures left_over(const Figures& figures, const CoverProblem& problem, const Packing& packing);

}  // namespace eblow::osp::layout
