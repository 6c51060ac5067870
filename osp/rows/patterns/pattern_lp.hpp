#pragma once

#include <cstddef>
#include <set>
#include <vector>

#include "lp/solver.hpp"
#include "osp/rows/core/row_frame.hpp"
#include "osp/rows/patterns/shapes.hpp"

namespace eblow::osp::rows {

// Duals of the pattern LP, in shots. None is negative.
struct Multipliers {
  std::vector<double> regions{};
  IndexedVector<ShapeId, double> shapes{};
  double row = 0;

  // By how much a row of this pattern is worth more than it costs.
  double gain(const RowPattern& pattern) const;
};

// The LP over whole rows. Unlike the flow, it knows that each row holds a whole number of items and
// fits by itself, which matters when rows are short.
//
//   minimise T
//   T + sum of R_ic a_i >= T_c^VSB                 for each region c
//   sum of a_i over its items <= sum of n_ps x_p   for each shape s, which pattern p has n_ps times
//   sum of x_p <= m
class PatternLp {
 public:
  // It has no patterns yet.
  PatternLp(const Problem& problem, const RowFrame& frame, const Shapes& shapes);
  // The copy starts from the same basis.
  PatternLp(const PatternLp& other);

  // False for an empty pattern, or another order of a known one.
  bool add(const RowPattern& pattern);
  const std::vector<RowPattern>& patterns() const { return patterns_; }

  // The number of rows that must have this pattern, and the LP's share of a row beyond that.
  int fixed_rows(std::size_t number) const;
  double open_share(std::size_t number) const;
  bool is_open(std::size_t number) const;
  void fix_one_more(std::size_t number);
  // No further row may have this pattern.
  void close(std::size_t number);

  const lp::Solution& solve(const lp::Options& options) {
    return solution_ = solver_.solve(options);
  }
  // Of the last solve.
  double objective() const { return solution_.objective; }
  double value(Item item) const { return solution_.values[lp::Col{index(item)}]; }
  Multipliers duals() const;

 private:
  lp::Row shape_row(ShapeId shape) const { return lp::Row{region_count_ + index(shape)}; }
  lp::Row stencil_row() const { return lp::Row{region_count_ + shape_count_}; }
  lp::Col column(std::size_t number) const {
    return static_cast<lp::Col>(item_count_ + 1 + number);
  }

  int region_count_;
  int shape_count_;
  std::size_t item_count_;
  lp::Solver solver_;
  lp::Solution solution_;
  std::vector<RowPattern> patterns_;
  std::set<RowPattern> known_;  // each sorted
};

}  // namespace eblow::osp::rows
