#pragma once

#include <vector>

#include "osp/design/learn/proposals.hpp"
#include "osp/design/learn/sample_job.hpp"

namespace eblow::osp::design {

// Lets a pool's patterns compete on the sample, and returns those that remain within `area`.
//
// 1. Each use of a pattern is charged its share of the price of the pattern's area, and the sample
// is
//    covered, again and again. Of patterns that do one job, the most used gets cheaper and wins.
// 2. The pattern whose loss is least for its area is withdrawn, until the rest fit. Its loss is
//    measured by covering the surroundings of some of its uses without it.
SampleJob hold_contest(const Sample& sample, const Pool& pool,
                       const std::vector<Point>& rect_characters, const StencilSpace& space,
                       const ShotPrices& prices, double area, const Poll& poll);

}  // namespace eblow::osp::design
