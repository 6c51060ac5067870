#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include "lp/simplex/dual_pricing.hpp"
#include "lp/simplex/dual_ratio_test.hpp"
#include "lp/simplex/state/pivot_guard.hpp"
#include "lp/simplex/state/state.hpp"
#include "lp/simplex/state/working_set.hpp"

namespace eblow::lp {

// True if a reduced cost has the wrong sign, and no flip to another bound can mend that.
bool needs_dual_phase_one(const State& state);

// The dual simplex method with bounded variables (Koberstein, 2005). It keeps the reduced costs
// feasible, shifting costs where rounding breaks that, and drives the basic values into bounds.
class DualSimplex {
 public:
  enum class Start {
    cold,  // there is far to go: perturb the costs at once, and look for implied bounds
    warm,
    crossed,  // as late, from a basis that is nearly optimal: shift costs in place of a phase 1
    late  // as warm, but the primal method has had its turn, so diverging duals do not end the run
  };

  explicit DualSimplex(State& state) : state_(state), pricing_(state), working_set_(state) {}

  // The state must be fresh. It may be left with changed costs, but has the form's bounds.
  Outcome run(Monitor& monitor, Start start);

 private:
  // A verdict ends the phase, and `refactorize` interrupts it. Otherwise pivoting goes on.
  enum class Verdict { pivoted, retry, review, refactorize, optimal, infeasible, stopped, cut_off };

  Outcome run_phase_one(Monitor& monitor);
  Outcome run_phase(std::string_view name, Monitor& monitor);
  Outcome pivot_to_the_end(std::string_view name, Monitor& monitor);
  void restore_dual_feasibility();

  Verdict iterate(Monitor& monitor, PivotGuard& guard);
  std::optional<DualRatioTest::Choice> choose_entering(double excess);
  std::size_t last_pivot_work();
  Verdict prove_infeasible(double excess);
  bool postpone(Slot slot);
  bool passes_cutoff(double most_gain);
  double update_reduced_costs(Slot slot, DualRatioTest::Choice choice);
  void apply_flips();
  void update_values_and_basis(Slot slot, Col entering, double pivot, double excess);

  State& state_;
  Start start_ = Start::cold;
  DualPricing pricing_;
  WorkingSet working_set_;
  DualRatioTest ratio_test_;
  SparseVector<Row> row_of_inverse_;
  SparseVector<Col> pivot_row_;
  SparseVector<Slot> column_;
  IndexedVector<Row, double> flip_sums_;  // zero between pivots
  SparseVector<Row> flip_rhs_;
  SparseVector<Slot> flip_effect_;
  std::vector<Slot> postponed_;  // since the last pivot
  std::size_t work_ = 0;         // of the last pivot row
  double room_to_cutoff_ = 0;    // at most this, in scaled units
};

}  // namespace eblow::lp
