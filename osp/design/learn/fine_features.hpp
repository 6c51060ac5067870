#pragma once

#include <string>
#include <vector>

#include "osp/design/learn/sample_job.hpp"

namespace eblow::osp::design {

// A warning for each rule that the layer's own features are too fine for: with the share of the
// job's shots that are shaped shots at such features, and a place to look at.
std::vector<std::string> warn_of_fine_features(const Sample& sample, const SampleJob& job,
                                               const StencilSpace& space);

}  // namespace eblow::osp::design
