#pragma once

#include <cmath>
#include <cstdint>
#include <vector>

#include "osp/model/control.hpp"
#include "osp/shots/patches.hpp"

namespace eblow::osp::shots {

inline double distance(Spot a, Spot b) {
  return std::sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

// The indices of all spots, along a short open path: the greedy one, which takes the shortest links
// first, improved by 2-opt moves between neighbours (Bentley, 1992).
std::vector<std::uint32_t> short_path(const std::vector<Spot>& spots, const Poll& poll);

}  // namespace eblow::osp::shots
