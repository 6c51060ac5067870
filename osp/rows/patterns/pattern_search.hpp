#pragma once

#include <optional>
#include <span>
#include <vector>

#include "osp/rows/core/stencil_rows.hpp"
#include "osp/rows/flow/relaxation.hpp"
#include "osp/rows/patterns/pattern_lp.hpp"
#include "osp/rows/patterns/row_pricer.hpp"

namespace eblow::osp::rows {

// Column generation on the pattern LP. Any region weights w that add up to 1 and any shape prices y
// prove that
//   T >= sum of w_c T_c^VSB - sum of max(0, w.R_i - y_s(i)) - m (the most that a row is worth at
//   y),
// where a required item's term is not clipped at 0. So the bound holds in every round.
// `work` is in units of about a microsecond.
class PatternSearch {
 public:
  // Whether the rows of the search's plan are short, and the LP small enough.
  static bool suits(const Search& search, const RowFrame& frame);

  // Keeps a reference to the search, which must have a plan. The flow gives the first prices.
  PatternSearch(Search& search, const RowFrame& frame, const Relaxation& flow);

  // Returns whether the LP is solved. If not, another call goes on.
  bool raise_bound(double work);
  // Rounds the solved LP at once. Items stand in for others of like core, so the rows overflow a
  // little. Absent if they overflow much, as they do unless shapes are few and close together.
  std::optional<StencilRows> sample(Random random) const;
  // Successive relaxation: fixes the clearest rows and generates more, until the stencil is full.
  // The rows fit, but may lack required items. Dives on copies differ from each other,
  // and may run side by side if each has its own search.
  StencilRows dive(Search& search, double work) &&;

 private:
  void add_rows_of(const Arrangement& arrangement);
  bool generate(double work);
  bool solve();
  bool add_patterns();
  void price(const Multipliers& multipliers);
  double bound_at(const Multipliers& multipliers, const RowPricer::ShapePrices& prices,
                  double best_row) const;

  void close_overlong_patterns();
  void count_supply(double worthwhile_share);
  RowPattern part_in_supply(const RowPattern& pattern) const;
  void close_patterns_out_of_supply();
  bool try_fix(std::size_t number);
  std::vector<std::size_t> by_falling_share() const;
  bool fix_clearest_rows();
  bool fix_best_row();
  std::vector<RowPattern> fixed_patterns() const;

  std::vector<RowPattern> sampled_patterns(double offset) const;
  std::vector<Item> by_liking() const;
  StencilRows seat(const std::vector<RowPattern>& patterns, std::span<const Item> items) const;

  Search* search_;
  RowFrame frame_;
  Shapes shapes_;
  PatternLp lp_;
  RowPricer pricer_;

  Multipliers centre_;  // those of the best bound
  double bound_ = -lp::kInfinity;
  double best_row_ = 0;  // at the last prices
  double smoothing_;
  double work_ = 0;

  // A dive uses up rows and items. Until then, a pattern may repeat a shape at will.
  int open_rows_;
  ShapeCounts fixed_places_;
  ShapeCounts supply_;
};

}  // namespace eblow::osp::rows
