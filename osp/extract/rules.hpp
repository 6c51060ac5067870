#pragma once

#include <vector>

#include "osp/layout/library.hpp"
#include "osp/layout/regions.hpp"
#include "osp/model/measure.hpp"

namespace eblow::osp::layout {

// How a chip is turned into candidates. Lengths are in um, and positive.
struct Rules {
  std::vector<Layer> layers{};
  Length aperture{};  // the side of a character's box
  Length max_shot{};  // the side of the largest variable-shaped shot
  Size stencil{};
  RegionCounts regions{};
  bool rows = false;  // all candidates get the smallest vertical blank
  int threads = 0;    // 0: all cores
};

}  // namespace eblow::osp::layout
