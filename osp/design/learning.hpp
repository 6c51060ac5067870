#pragma once

#include <vector>

#include "osp/design/learner.hpp"
#include "osp/design/time_plan.hpp"

namespace eblow::osp::design {

// Every effort up to this one does the same: two rounds on a sample of this weight. A run under
// a time limit begins with those rounds too, so it has a whole result as early.
inline constexpr double kLeastEffort = 0.01;
inline constexpr double kFirstSampleWeight = 50'000;

// A shortlist for each stencil; they rise in size. It runs the learner's rounds as far as the
// effort or the time allows, and each stencil goes on from the one before. Every round ends in a
// whole shortlist, so the last one stands if learning is cut short.
std::vector<Shortlist> learn_characters(const std::vector<LayerWork>& layers,
                                        const std::vector<StencilSpace>& spaces,
                                        const StartPatterns& start, const DesignOptions& options,
                                        TimePlan& time_plan, const Control& control);

}  // namespace eblow::osp::design
