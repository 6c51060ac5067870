#pragma once

#include <cstddef>
#include <vector>

#include "lp/simplex/primal_pricing.hpp"
#include "lp/simplex/primal_ratio_test.hpp"
#include "lp/simplex/shortlist.hpp"
#include "lp/simplex/state/pivot_guard.hpp"
#include "lp/simplex/state/state.hpp"

namespace eblow::lp {

// The primal simplex method with bounded variables. Phase 1 minimises the sum of infeasibilities.
// Phase 2 keeps the basic values feasible, shifting bounds where rounding breaks that.
class PrimalSimplex {
 public:
  explicit PrimalSimplex(State& state) : state_(state), pricing_(state) {}

  // The state must be fresh. It may be left with widened bounds, but has the form's costs.
  // With a shortlist, an outcome `optimal` holds for the listed columns only.
  Outcome run(Monitor& monitor, bool may_shortlist = false);

 private:
  enum class Verdict { pivoted, retry, refactorize, feasible, optimal, unbounded, stopped };

  Outcome run_phase(Monitor& monitor);
  Outcome conclude_phase_one();
  double phase_one_cost(Slot slot) const;
  void set_phase_one_costs();
  void update_phase_one_costs(Col left);
  void widen_violated_bounds();

  Verdict iterate(Monitor& monitor, PivotGuard& guard);
  Verdict prove_unbounded(Col entering, double direction);
  bool postpone(Col col);
  void pivot_on(Col entering, double direction, PrimalRatioTest::Block block, double pivot);

  State& state_;
  PrimalPricing pricing_;
  PrimalRatioTest ratio_test_;
  Shortlist shortlist_;
  bool phase_one_ = false;
  std::ptrdiff_t infeasible_count_ = 0;  // in phase 1
  SparseVector<Slot> column_;
  SparseVector<Row> row_of_inverse_;
  SparseVector<Col> pivot_row_;
  SparseVector<Slot> cost_changes_;
  std::vector<Col> postponed_;  // since the last pivot
};

}  // namespace eblow::lp
