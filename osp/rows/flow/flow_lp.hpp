#pragma once

#include <optional>
#include <vector>

#include "lp/solver.hpp"
#include "osp/rows/core/row_frame.hpp"
#include "osp/rows/flow/flow_rows.hpp"
#include "osp/search/budget.hpp"

namespace eblow::osp::rows {

// The items still open to choice, and those already chosen. All others are left off.
struct OpenChoice {
  std::vector<Item> open{};
  std::vector<Item> chosen{};
  // Open too, but the items of a bundle share one column, and so one value.
  std::vector<std::vector<Item>> bundles{};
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
  // A large one is given a deadline, and is abandoned at an interrupt.
  FlowLp(const Problem& problem, const RowFrame& frame, const LevelBands& bands, OpenChoice choice,
         const Deadline* deadline = nullptr);

  const OpenChoice& choice() const { return choice_; }
  // The column a_i of choice().open[number].
  static lp::Col item_column(std::size_t number) { return static_cast<lp::Col>(number); }
  IdRange<lp::Col> item_columns() const { return IdRange<lp::Col>(choice_.open.size()); }
  // The number of items chosen.
  lp::Col count_column() const { return item_column(choice_.open.size()); }
  // How many items of choice().bundles[number] are chosen.
  lp::Col bundle_column(std::size_t number) const {
    return item_column(solver_.model().column_count() - choice_.bundles.size() + number);
  }
  lp::Solver& solver() { return solver_; }

  // Leaves so many ticks of the rows unused.
  void set_reserve(double reserve);

  struct Shortest {
    lp::Solution solution;  // its duals and reduced costs are in shots
    double spare_length = 0;
  };
  // Turns the LP, for good, into that for the shortest choice with at most these shots.
  std::optional<Shortest> solve_for_length(double shots, const lp::Options& options);

  // Whether more length, or more places in the rows, would save shots.
  bool prices_length(const lp::Solution& solution) const;
  // Shots that no plan within the columns' present bounds can beat, however the solve ended, even
  // if it splits the bundles.
  double bound(const lp::Solution& solution) const;
  // What the item's column would have, had it one of its own.
  double reduced_cost(Item item, const lp::Solution& solution) const;
  Prices prices(const lp::Solution& solution) const;
  // The items chosen, and the open ones whose value is 1.
  std::vector<Item> whole_items(const lp::Solution& solution) const;

 private:
  lp::Row length_row() const { return rows_.length(); }
  double price_per_unit(const lp::Solution& solution) const;
  double gain_of_splitting(const lp::Solution& solution) const;

  FlowRows rows_;
  const Deadline* deadline_;
  OpenChoice choice_;
  std::size_t region_count_;
  double rounding_margin_;
  lp::Solver solver_;
  double open_length_;  // what the items that are chosen leave, in the LP's unit
};

// Values closer than this to an integer count as whole.
inline constexpr double kIntegerTolerance = 1e-6;

// Required items are chosen, and the rest are open.
OpenChoice root_choice(const Problem& problem);

}  // namespace eblow::osp::rows
