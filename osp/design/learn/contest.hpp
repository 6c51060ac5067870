#pragma once

#include <vector>

#include "osp/design/learn/parse.hpp"
#include "osp/design/learn/proposals.hpp"

namespace eblow::osp::design {

// Lets a pool's glyphs compete on the sample, and returns those that remain within `area`.
//
// 1. Each use of a glyph is charged its share of the price of the glyph's area, and the sample is
//    parsed, again and again. Of glyphs that do one job, the most used gets cheaper and wins.
// 2. The glyph whose loss is least for its area is withdrawn, until the rest fit. Its loss is
//    measured by covering the surroundings of some of its uses without it.
Parse hold_contest(const Sample& sample, const Pool& pool, const std::vector<Point>& solids,
                   const Housing& housing, const Market& market, double area, const Poll& poll);

}  // namespace eblow::osp::design
