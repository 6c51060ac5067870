#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "osp/rows/flow/flow_lp.hpp"
#include "osp/search/search.hpp"

namespace eblow::osp::rows {

// Good plans differ from the LP's optimum only in about this many items, those of least regret.
inline constexpr std::size_t kCoreSize = 200;

// The optimum of the flow LP over all items.
//
// Once the slowest region has all its items, length has no price, and the LP's own duals are blind
// to the other regions. Prices and regrets are then those of the shortest choice that is as good.
struct Relaxation {
  LevelBands bands;
  double bound = 0;  // less what the length to spare is worth at the prices
  bool has_length_to_spare = false;
  Prices prices{};
  IndexedVector<Item, double> values{};
  // At least what deciding against the LP adds to the bound, unless there is length to spare.
  // Infinite for a required item.
  IndexedVector<Item, double> regrets{};
  std::vector<Item> by_regret{};  // the optional items, least regret first

  // The `count` items of least regret stay open; the others are as the LP has them.
  OpenChoice core(std::size_t count) const;
  // How many items have at most this regret.
  std::size_t count_within(double regret) const;
};

// Of the time left when each begins, under a time limit.
struct TimeShares {
  double first_solve = 1;
  double refining = 1;
};

// Solves the flow LP on a few bands, then splits the bands in which averaging hides length, until
// it hides none that matters. Raises the search's bound, even from a solve that is cut short.
// `on_first` sees the first, coarse optimum. Absent if no solve reached its optimum.
std::optional<Relaxation> relax(Search& search, const RowFrame& frame, TimeShares shares = {},
                                const std::function<void(const Relaxation&)>& on_first = {});

// The flow LP on the bands that relax() ends with.
lp::Model bound_model(const Problem& problem, const RowFrame& frame);

}  // namespace eblow::osp::rows
