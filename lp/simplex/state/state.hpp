#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

#include "lp/core/monitor.hpp"
#include "lp/linalg/basis_inverse.hpp"
#include "lp/simplex/state/nonbasic_matrix.hpp"
#include "lp/simplex/state/standard_form.hpp"
#include "lp/support/random.hpp"

namespace eblow::lp {

// In scaled units.
struct Tolerances {
  double primal = 1e-7;
  double dual = 1e-7;
  double pivot = 1e-9;  // the ratio tests take smaller entries for zero
};

// How a run of the dual or the primal method ends. `optimal` refers to the working costs and
// bounds.
enum class Outcome { optimal, infeasible, unbounded, stopped, stuck, diverged, cut_off };

inline BasisStatus nearer_side(Bounds bounds, double value) {
  return bounds.upper - value < value - bounds.lower ? BasisStatus::at_upper
                                                     : BasisStatus::at_lower;
}

// What the dual and the primal method share: a basis, its factors, and its basic solution.
//
// The methods work on copies of the form's costs and bounds, which they perturb, shift or replace.
// Pivots update the solution in place; refresh() recomputes whatever has been changed or updated.
class State {
 public:
  struct BasicVariable {
    double value = 0;
    Bounds bounds;
  };

  // Starts from the slack basis.
  explicit State(StandardForm standard_form);

  // Variables that stay basic keep their slot and their edge weight.
  void set_statuses(const IndexedVector<Col, BasisStatus>& statuses);
  // Takes over the basis of a state whose form had fewer rows, and perhaps fewer columns.
  void inherit(State&& smaller);
  // Takes the program's next column, non-basic, and keeps the factors and the solution.
  void append_column(const Program& program);

  // Makes the working costs, or bounds, those of the form again.
  void restore_costs();
  void restore_bounds();
  bool has_changed_bounds() const { return bounds_changed_; }
  // Changes one working cost. It leaves the reduced costs stale.
  void set_cost(Col col, double new_cost);
  // Changes a non-basic variable's working cost, and its reduced cost with it.
  void shift_cost(Col col, double amount);
  // Changes one pair of working bounds. It leaves the basic values stale.
  void set_bounds(Col col, Bounds new_bounds);
  // Makes a variable non-basic at the wanted bound, or at one that it has. The caller sees to the
  // basic values.
  void rest(Col col, BasisStatus wanted);
  void flip(Col col) { rest(col, mirrored(status[col])); }

  // Follows a non-basic variable's step, given its solved column.
  void move_basic_values(const SparseVector<Slot>& column, double step) {
    for (const auto& [slot, rate] : column) in_slot[slot].value -= step * rate;
    values_fresh_ = false;
  }

  // multipliers' A, over the non-basic variables that are not fixed. Returns the work it took.
  std::size_t price(Nonzeros<Row> multipliers, SparseVector<Col>& result) {
    const std::size_t work = nonbasic_matrix_.multiply(form.matrix, multipliers, result);
    work_ += work / 2;
    return work;
  }

  // The same over all other variables.
  std::size_t price_others(Nonzeros<Row> multipliers, SparseVector<Col>& result) {
    return nonbasic_matrix_.multiply_excluded(form.matrix, multipliers, result);
  }
  // Leaves a non-basic variable out of price() until it is put back, or comes to rest anew.
  void set_priced(Col col, bool priced) { nonbasic_matrix_.set_included(form.matrix, col, priced); }
  bool is_priced(Col col) const { return nonbasic_matrix_.includes(col); }
  void expect_many_pricing_changes() { nonbasic_matrix_.drop_copies(); }

  // Swaps `entering` into the slot, and updates the factors. Both solves of the pivot must be done.
  void exchange(Slot slot, Col entering, double entering_value, BasisStatus leaving_status,
                double pivot);

  // These return false if the monitor calls a stop.
  [[nodiscard]] bool refresh(Monitor& monitor);
  [[nodiscard]] bool refactorize(Monitor& monitor);
  void mark_values_stale() { values_fresh_ = false; }
  bool is_fresh() const { return values_fresh_ && duals_fresh_; }
  bool is_factorized() const { return factorized_; }
  void discard_factors() { factorized_ = false; }

  bool wants_refactorization() const;
  // About the work of the solves, pivot rows and recomputations since the last call.
  std::size_t take_work() { return std::exchange(work_, 0) + inverse.take_work(); }

  bool is_basic(Col col) const { return status[col] == BasisStatus::basic; }
  double current_value(Col col) const {
    return is_basic(col) ? in_slot[slot_of[col]].value : value[col];
  }
  // By how much the reduced cost has the wrong sign; at most 0 if it has the right one.
  double dual_violation(Col col) const {
    if (status[col] == BasisStatus::free_at_zero) return std::abs(reduced_cost[col]);
    return -direction[col] * reduced_cost[col];
  }
  double primal_infeasibility() const;
  double dual_infeasibility() const;
  // With the working costs, in the model's units and sense.
  double objective() const;

  StandardForm form;
  Tolerances tolerances;
  // The dual method ends when sense * objective() passes this.
  double cutoff = kInfinity;
  // For each phase of a method. Beyond it, the phase gives up.
  std::int64_t most_pivots = std::numeric_limits<std::int64_t>::max();
  IndexedVector<Col, double> cost;
  IndexedVector<Col, Bounds> bounds;

  IndexedVector<Col, BasisStatus> status;
  IndexedVector<Col, double> value;     // zero when basic
  IndexedVector<Col, float> direction;  // 1 if it may only rise, -1 if only fall, else 0
  IndexedVector<Col, Slot> slot_of;     // only when basic
  IndexedVector<Slot, Col> basic;
  IndexedVector<Slot, BasicVariable> in_slot;
  IndexedVector<Col, double> reduced_cost;  // pivots leave those of fixed variables stale
  IndexedVector<Row, double> duals;         // pivots leave them stale
  IndexedVector<Slot, double> edge_weight;  // estimates the squared norm of the row of B^-1

  BasisInverse inverse;

  Random random{1};
  // Dependent columns that factorizations have thrown out of the basis.
  std::int64_t repairs = 0;
  // The evidence for the last outcome `infeasible` or `unbounded`.
  IndexedVector<Row, double> farkas_ray;
  IndexedVector<Col, double> unbounded_ray;

 private:
  void make_basic(Col col, Slot slot);
  void compute_values();
  void compute_duals();

  NonbasicMatrix nonbasic_matrix_;
  std::size_t work_ = 0;
  bool factorized_ = false;
  bool values_fresh_ = false;
  bool duals_fresh_ = false;
  bool costs_changed_ = false;
  bool bounds_changed_ = false;
  IndexedVector<Row, double> row_sums_;
  SparseVector<Row> by_row_;
  SparseVector<Slot> by_slot_;
};

}  // namespace eblow::lp
