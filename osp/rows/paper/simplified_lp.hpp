#pragma once

#include <vector>

#include "lp/solver.hpp"
#include "osp/rows/paper/home_rows.hpp"

namespace eblow::osp::rows {

// The variable a_ij.
struct Assignment {
  Item item{};
  StencilRow row{};
  Length charge{};  // its coefficient in (3a)
};

// The relaxation of the paper's formulation (3) over items that the rows do not hold, kept
// alive from round to round. It departs from the print, since the printed LP is slow, spreads each
// item over all rows to shrink B_j, and cannot see which blanks match:
// - B_j is held at the row's overhead, so (3b) is not needed.
// - An item may go only to a few rows around its home, so the LP has O(n) columns.
// - It is charged w_i - s_i where it has matching neighbours. Elsewhere they share only the smaller
//   of its blanks.
class SimplifiedLp {
 public:
  // Absent if the search should stop.
  static std::optional<SimplifiedLp> build(const Search& search, const StencilRows& rows,
                                           const HomeRows& homes, std::span<const Item> candidates);

  lp::Solver& solver() { return solver_; }
  const IndexedVector<lp::Col, Assignment>& assignments() const { return assignments_; }
  bool is_fixed(Item item) const { return is_fixed_[item]; }
  // What the assignments that are fixed leave of W - B_j.
  const IndexedVector<StencilRow, Length>& room() const { return room_; }

  void set_profits(const IndexedVector<Item, double>& profits);
  // Holds a_ij at 1, and the item's other variables at 0. The optimum has them there or nearly, so
  // the basis stays near feasible.
  void fix(lp::Col column);

 private:
  SimplifiedLp() = default;

  lp::Solver solver_{lp::Model{}};
  IndexedVector<lp::Col, Assignment> assignments_;
  int window_size_ = 0;  // each item has so many columns, side by side
  IndexedVector<Item, bool> is_fixed_;
  IndexedVector<StencilRow, Length> room_;
};

}  // namespace eblow::osp::rows
