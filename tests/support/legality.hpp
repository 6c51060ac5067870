#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <optional>
#include <set>

#include "osp/search/problem.hpp"

// The rule of legality, spelled out pair by pair.
namespace eblow::osp::testing {

inline bool are_apart(const Problem& problem, const Placed& first, const Placed& second) {
  const Box& a = problem.box(first.item);
  const Box& b = problem.box(second.item);
  return first.x + a.width - std::min(a.right, b.left) <= second.x ||
         second.x + b.width - std::min(b.right, a.left) <= first.x ||
         first.y + a.height - std::min(a.top, b.bottom) <= second.y ||
         second.y + b.height - std::min(b.top, a.bottom) <= first.y;
}

inline bool may_join(const Problem& problem, const Arrangement& others, const Placed& placed) {
  const Box& box = problem.box(placed.item);
  return placed.x >= Length{} && placed.y >= Length{} &&
         placed.x + box.width <= problem.stencil().width &&
         placed.y + box.height <= problem.stencil().height &&
         std::ranges::all_of(others, [&](const Placed& other) {
           return other.item != placed.item && are_apart(problem, other, placed);
         });
}

inline ::testing::AssertionResult is_legal(const Problem& problem, const Arrangement& arrangement) {
  Arrangement earlier;
  for (const Placed& placed : arrangement) {
    if (!may_join(problem, earlier, placed)) {
      return ::testing::AssertionFailure() << "item " << index(placed.item) << " is misplaced";
    }
    earlier.push_back(placed);
  }
  return ::testing::AssertionSuccess();
}

// The lowest, then leftmost, legal place, by trying every place that touches something.
inline std::optional<Placed> lowest_place_by_trial(const Problem& problem,
                                                   const Arrangement& others, Item item) {
  const Box& box = problem.box(item);
  std::set<Length> xs{Length{}};
  std::set<Length> ys{Length{}};
  for (const Placed& other : others) {
    const Box& neighbour = problem.box(other.item);
    xs.insert(other.x + neighbour.width - std::min(neighbour.right, box.left));
    ys.insert(other.y + neighbour.height - std::min(neighbour.top, box.bottom));
  }
  for (const Length y : ys) {
    for (const Length x : xs) {
      if (may_join(problem, others, {item, x, y})) return Placed{item, x, y};
    }
  }
  return std::nullopt;
}

}  // namespace eblow::osp::testing
