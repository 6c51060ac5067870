#pragma once

#include <span>
#include <vector>

#include "osp/search/budget.hpp"
#include "osp/search/problem.hpp"

namespace eblow::osp {

// A box that is already on the stencil, and its lower-left corner.
struct Obstacle {
  Box box{};
  Length x{};
  Length y{};
};

// Puts each item in turn at the lowest, then leftmost, legal place among the fixed boxes and the
// items placed so far, and skips what fits nowhere. Returns only the new placements: at the
// deadline, those made until then.
Arrangement fill_holes(const Problem& problem, const std::vector<Obstacle>& fixed,
                       std::span<const Item> order, const Deadline& deadline);

// The arrangement, and after it those items of `order` that it lacks and has holes for.
Arrangement with_holes_filled(const Problem& problem, Arrangement arrangement,
                              std::span<const Item> order, const Deadline& deadline);

}  // namespace eblow::osp
