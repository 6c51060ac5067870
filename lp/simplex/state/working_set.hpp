#pragma once

#include <cstddef>

#include "lp/simplex/state/implied_bounds.hpp"
#include "lp/simplex/state/state.hpp"

namespace eblow::lp {

// Partial pricing for the dual method, where pivot rows cost much more than the solves.
//
// A column whose reduced cost is far from zero, measured by how much it has moved of late, is
// parked: pivot rows leave it out, and its reduced cost goes stale. Only an unusually long step
// looks at the parked columns. Each review sees all reduced costs anew. A parked column that has
// become dual infeasible is a miss; it flips to its other bound, which is made up for a while if
// it has none. Misses make the parking more cautious.
class WorkingSet {
 public:
  explicit WorkingSet(State& state) : state_(state) {}

  // The state must be fresh. The caller then flips the columns that are dual infeasible.
  void review();
  bool wants_review() const;
  // False when there is no miss that a review has yet to find.
  bool may_hide_misses() const { return is_parking_ && pivots_ > 0; }

  // For a step of the duals along `row_of_inverse`, which is infinite if nothing blocks it. Parked
  // columns that would block it come back, and join `pivot_row`. True if any did.
  bool recall_blockers(Nonzeros<Row> row_of_inverse, double step, SparseVector<Col>& pivot_row);
  void count_pivot(Nonzeros<Row> row_of_inverse, double step, std::size_t column_size,
                   std::size_t pricing_work);

  // Brings all columns back. The caller restores the bounds and refreshes the reduced costs.
  void release();

 private:
  struct Track {
    float last_reduced_cost = 0;
    float movement = 0;  // between reviews, smoothed
  };

  bool pricing_is_costly() const;
  bool is_parked(Col col) const { return state_.direction[col] != 0 && !state_.is_priced(col); }
  void start_tracking();
  void take_back_boxes();
  std::size_t box_misses();
  void measure_movements();
  void adjust_caution(std::size_t misses);
  void park_distant_columns();

  State& state_;
  IndexedVector<Col, Track> tracks_;  // empty until pricing proves costly
  bool is_parking_ = false;
  double mean_movement_ = 0;
  double caution_ = 0;  // by how many movements a reduced cost must be clear of zero
  double long_step_share_ = 0;
  Boxes true_bounds_;  // of the columns with a bound that is made up
  IndexedVector<Row, double> duals_;
  SparseVector<Col> parked_row_;
  std::size_t all_pivots_ = 0;

  // Since the last review.
  std::size_t pivots_ = 0;
  std::size_t pricing_work_ = 0;
  std::size_t solved_nonzeros_ = 0;
};

}  // namespace eblow::lp
