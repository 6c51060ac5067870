#pragma once

#include <vector>

#include "lp/solver.hpp"
#include "osp/rows/core/row_frame.hpp"
#include "osp/rows/flow/level_bands.hpp"

namespace eblow::osp::rows {

// The items still open to choice, and those already chosen. All others are left off.
struct OpenChoice {
  std::vector<Item> open{};
  std::vector<Item> chosen{};
};

// What the LP would pay, in shots.
struct Prices {
  std::vector<double> regions{};  // for a shot saved in each region; they add up to 1
  double length = 0;              // for a tick of row
};

// The flow LP: minimise the slowest region's shots, such that the least length of the chosen items
// (level_bands.hpp) fits in the rows, and their count too. It forgets which item is in which row.
// Each band's demand is written as its difference from the band above, which keeps the LP sparse.
// Every column is boxed, so any duals give a bound.
class FlowLp {
 public:
  FlowLp(const Problem& problem, const RowFrame& frame, const LevelBands& bands, OpenChoice choice);

  const OpenChoice& choice() const { return choice_; }
  // The column a_i of choice().open[number].
  static lp::Col item_column(std::size_t number) { return static_cast<lp::Col>(number); }
  // The number of items chosen.
  lp::Col count_column() const { return item_column(choice_.open.size()); }
  lp::Solver& solver() { return solver_; }

  // Shots that no plan within the columns' present bounds can beat, however the solve ended.
  double bound(const lp::Solution& solution) const;
  Prices prices(const lp::Solution& solution) const;
  // The items chosen, and the open ones whose value is 1.
  std::vector<Item> whole_items(const lp::Solution& solution) const;

 private:
  RowFrame frame_;
  OpenChoice choice_;
  std::size_t region_count_;
  double rounding_margin_;
  lp::Solver solver_;
};

// Values closer than this to an integer count as whole.
inline constexpr double kIntegerTolerance = 1e-6;

// Required items are chosen, and the rest are open.
OpenChoice root_choice(const Problem& problem);

}  // namespace eblow::osp::rows
