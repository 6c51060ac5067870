#pragma once

#include <vector>

#include "osp/job/match/pattern.hpp"

namespace eblow::osp::design {

// A pattern, and what the stencil would lose without it.
struct Candidate {
  layout::Pattern pattern{};
  double uses = 0;                // weighted by region
  std::vector<double> savings{};  // in each region
  bool is_kept = false;           // it is on the stencil already
};

}  // namespace eblow::osp::design
