#pragma once

#include <vector>

#include "lp/solver.hpp"
#include "osp/rows/core/stencil_rows.hpp"

namespace eblow::osp::rows {

// The value of a_ij.
struct Assignment {
  Item item{};
  StencilRow row{};
  double value = 0;
};

// The relaxation of the paper's formulation (3) over the items not yet placed, kept alive from
// round to round. It departs from the print in two ways, since the printed LP is slow and spreads
// each item over all rows to shrink B_j:
// - B_j is held at the largest blank that the row has or expects, so (3b) is not needed.
// - An item may go only to the few rows that expect blanks like its own. By Theorem 1 such rows
//   are the shortest, and the LP has O(n) columns.
class SimplifiedLp {
 public:
  SimplifiedLp(const StencilRows& rows, const IndexedVector<Item, double>& profits);

  // Takes new profits, each row's true remaining room, and the items placed since the last call.
  void update(const StencilRows& rows, const IndexedVector<Item, double>& profits);
  // Fixes a_ij to 0 for good.
  void forbid(Item item, StencilRow row);

  lp::Solver& solver() { return solver_; }
  // Those with a positive value.
  std::vector<Assignment> assignments(const lp::Solution& solution) const;

 private:
  struct Window {
    StencilRow first_row{};
    lp::Col first_column{};
  };

  lp::Model build_model(const StencilRows& rows, const IndexedVector<Item, double>& profits);

  double length_scale_;
  IndexedVector<Item, Window> windows_;
  IndexedVector<StencilRow, Length> expected_blank_;
  IndexedVector<StencilRow, lp::Row> capacity_rows_;
  IndexedVector<lp::Col, Assignment> columns_;
  lp::Solver solver_;
};

// w_i - s_i: the length that formulation (3) charges for an item.
Length symmetric_width(const Problem& problem, Item item);

}  // namespace eblow::osp::rows
