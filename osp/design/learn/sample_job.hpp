#pragma once

#include <vector>

#include "osp/design/learn/sample.hpp"

namespace eblow::osp::design {

// What area and shots are worth at present.
struct ShotPrices {
  double area_price = 0;                 // in shots, for each um^2
  std::vector<double> region_weights{};  // they average 1

  double importance(const Clip& clip, Point at) const {
    if (region_weights.size() == 1) return clip.counts(at) ? 1 : 0;
    double sum = 0;
    for (const auto& [region, share] : clip.regions_at(at)) sum += share * region_weights[region];
    return sum;
  }
};

// The sample, written with some patterns.
struct SampleJob {
  std::vector<Candidate> candidates{};
  std::vector<Cover> covers{};  // one for each clip; what is shaped is in bars, not yet in shots
};

}  // namespace eblow::osp::design
