#include "lp/simplex/dual.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "lp/simplex/state/implied_bounds.hpp"
#include "lp/simplex/state/perturbation.hpp"

namespace eblow::lp {
namespace {

// Makes phase 1 eager to bring free variables into the basis, which they never leave.
constexpr double kFreeVariableWeight = 1000;
constexpr std::size_t kMostPostponedRows = 10;
constexpr double kDivergence = 1e6;
constexpr std::size_t kWorkPerDualPivot = 1000;
constexpr std::size_t kWorkPerSolvedEntry = 6;
constexpr std::size_t kRowsPerScanWork = 8;

// With these bounds every basis is dual feasible, and the objective is minus the dual
// infeasibility under the true bounds (Fourer, 1994).
Bounds phase_one_bounds(Bounds bounds) {
  if (is_free(bounds)) return {-kFreeVariableWeight, kFreeVariableWeight};
  return {has_lower(bounds) ? 0.0 : -1.0, has_upper(bounds) ? 0.0 : 1.0};
}

// On the way to a proof that a program is only just infeasible, the duals grow without limit and
// the bases become too ill-conditioned to get there.
bool duals_diverge(const State& state) {
  double largest_dual = 0;
  for (const double dual : state.duals) largest_dual = std::max(largest_dual, std::abs(dual));
  return largest_dual > kDivergence && std::ranges::all_of(state.cost, [&](double cost) {
           return largest_dual > kDivergence * std::abs(cost);
         });
}

void impose(const Boxes& boxes, State& state) {
  for (const auto& [col, box] : boxes) state.set_bounds(col, box);
}

}  // namespace

bool needs_dual_phase_one(const State& state) {
  for (const Col col : state.form.variables()) {
    if (state.dual_violation(col) > state.tolerances.dual && !is_boxed(state.bounds[col])) {
      return true;
    }
  }
  return false;
}

Outcome DualSimplex::run(Monitor& monitor, Start start) {
  start_ = start;
  const bool is_cold = start == Start::cold;
  flip_sums_.resize(state_.form.row_count());
  const Boxes boxes = is_cold ? implied_boxes(state_.form) : Boxes();
  if (is_cold) perturb_costs(state_, 0);
  impose(boxes, state_);
  if (start != Start::crossed && needs_dual_phase_one(state_)) {
    const Outcome outcome = run_phase_one(monitor);
    if (outcome != Outcome::optimal) return outcome;
    impose(boxes, state_);
  }
  const Outcome outcome = run_phase("dual", monitor);
  const bool had_boxes = state_.has_changed_bounds();
  state_.restore_bounds();
  if (outcome != Outcome::infeasible || !is_cold || !had_boxes) return outcome;
  // A proof of infeasibility must not lean on the boxes.
  start_ = Start::warm;
  return run_phase("dual", monitor);
}

// What it leaves dual infeasible is shifted away by phase 2, and then falls to the primal method.
Outcome DualSimplex::run_phase_one(Monitor& monitor) {
  for (const Col col : state_.form.variables()) {
    state_.set_bounds(col, phase_one_bounds(state_.bounds[col]));
  }
  const double cutoff = std::exchange(state_.cutoff, kInfinity);
  const Outcome outcome = run_phase("dual phase 1", monitor);
  state_.cutoff = cutoff;
  state_.restore_bounds();
  // The auxiliary problem is feasible at zero.
  return outcome == Outcome::infeasible ? Outcome::stuck : outcome;
}

Outcome DualSimplex::run_phase(std::string_view name, Monitor& monitor) {
  const Outcome outcome = pivot_to_the_end(name, monitor);
  working_set_.release();
  return outcome;
}

Outcome DualSimplex::pivot_to_the_end(std::string_view name, Monitor& monitor) {
  PivotGuard guard(state_);
  int stalls = 0;
  Verdict verdict = Verdict::retry;
  while (!guard.is_hopeless()) {
    const bool refactorize = verdict == Verdict::refactorize;
    if (!(refactorize ? state_.refactorize(monitor) : state_.refresh(monitor))) break;
    const bool may_hand_over = refactorize && start_ < Start::crossed;
    if (may_hand_over && (guard.detects_lost_weights() || duals_diverge(state_))) {
      return Outcome::diverged;
    }
    if (start_ == Start::cold) working_set_.review();
    restore_dual_feasibility();
    if (!state_.refresh(monitor)) break;
    pricing_.rate_all();
    postponed_.clear();
    room_to_cutoff_ = 0;
    do {
      if (monitor.wants_progress()) {
        monitor.report(name, state_.objective(), state_.primal_infeasibility());
      }
      if (guard.detects_stall()) perturb_costs(state_, ++stalls);
      verdict = iterate(monitor, guard);
    } while ((verdict == Verdict::pivoted || verdict == Verdict::retry) && !guard.is_hopeless());

    if (verdict == Verdict::optimal && !working_set_.may_hide_misses()) return Outcome::optimal;
    if (verdict == Verdict::infeasible) return Outcome::infeasible;
    if (verdict == Verdict::cut_off) return Outcome::cut_off;
    if (verdict == Verdict::stopped) break;
  }
  return monitor.stopped() ? Outcome::stopped : Outcome::stuck;
}

void DualSimplex::restore_dual_feasibility() {
  const double tolerance = state_.tolerances.dual;
  for (const Col col : state_.form.variables()) {
    if (state_.dual_violation(col) <= tolerance) continue;
    if (is_boxed(state_.bounds[col])) {
      state_.flip(col);
      state_.mark_values_stale();
    } else {
      const double margin = state_.direction[col] * tolerance * (1 + state_.random.uniform());
      state_.shift_cost(col, margin - state_.reduced_cost[col]);
    }
  }
}

DualSimplex::Verdict DualSimplex::iterate(Monitor& monitor, PivotGuard& guard) {
  const std::optional<Slot> slot = pricing_.choose();
  if (!slot) return Verdict::optimal;
  if (monitor.forbids_pivot(last_pivot_work())) return Verdict::stopped;
  state_.inverse.solve_leaving(*slot, row_of_inverse_);
  if (!pricing_.confirm_weight(*slot, row_of_inverse_)) {
    guard.count_wrong_weight();
    return Verdict::retry;
  }

  const double excess = violation(state_.in_slot[*slot].value, state_.in_slot[*slot].bounds);
  work_ = state_.price(row_of_inverse_, pivot_row_);
  const auto choice = choose_entering(excess);
  if (!choice) return prove_infeasible(excess);
  if (std::abs(choice->pivot) < kRiskyPivot && postpone(*slot)) return Verdict::retry;

  state_.inverse.solve_entering(state_.form.matrix[choice->entering], column_);
  const double pivot = value_at(column_, *slot);
  const bool fresh = state_.inverse.update_count() == 0;
  if (!pivots_agree(choice->pivot, pivot, fresh)) {
    if (fresh && postpone(*slot)) return Verdict::retry;
    if (fresh) state_.inverse.raise_pivot_threshold();
    if (fresh) guard.count_setback();
    return Verdict::refactorize;
  }

  const double dual_step = update_reduced_costs(*slot, *choice);
  pricing_.update_weights(*slot, row_of_inverse_, column_, pivot);
  apply_flips();
  update_values_and_basis(*slot, choice->entering, pivot, excess);
  monitor.count_pivot();
  working_set_.count_pivot(row_of_inverse_, dual_step, column_.size(), work_);
  guard.count_pivot(std::abs(dual_step * pivot) > state_.tolerances.dual);
  if (passes_cutoff(std::abs(dual_step * excess))) return Verdict::cut_off;
  if (state_.wants_refactorization()) return Verdict::refactorize;
  return start_ == Start::cold && working_set_.wants_review() ? Verdict::review : Verdict::pivoted;
}

std::optional<DualRatioTest::Choice> DualSimplex::choose_entering(double excess) {
  const auto choice = ratio_test_.choose(state_, pivot_row_, excess);
  const double step =
      choice ? state_.reduced_cost[choice->entering] / choice->pivot : excess * kInfinity;
  if (!working_set_.recall_blockers(row_of_inverse_, step, pivot_row_)) return choice;
  return ratio_test_.choose(state_, pivot_row_, excess);
}

std::size_t DualSimplex::last_pivot_work() {
  return state_.take_work() + kWorkPerDualPivot + state_.basic.size() / kRowsPerScanWork +
         kWorkPerSolvedEntry * (pivot_row_.size() + column_.size());
}

// Only freshly computed values count as evidence.
DualSimplex::Verdict DualSimplex::prove_infeasible(double excess) {
  if (!state_.is_fresh()) return Verdict::refactorize;
  state_.farkas_ray.assign(state_.form.row_count(), 0);
  for (const auto& [row, value] : row_of_inverse_) {
    state_.farkas_ray[row] = excess > 0 ? value : -value;
  }
  return Verdict::infeasible;
}

// Returns false if the slot has had its turn, or too many others have.
bool DualSimplex::postpone(Slot slot) {
  if (postponed_.size() >= kMostPostponedRows || std::ranges::count(postponed_, slot) > 0)
    return false;
  postponed_.push_back(slot);
  pricing_.postpone(slot);
  return true;
}

// The objective is summed only when the pivots since the last time can have used up the room.
bool DualSimplex::passes_cutoff(double most_gain) {
  room_to_cutoff_ -= most_gain;
  if (state_.cutoff == kInfinity || room_to_cutoff_ > 0) return false;
  const StandardForm& form = state_.form;
  room_to_cutoff_ = (state_.cutoff - form.sense * state_.objective()) * form.scaling.objective;
  return room_to_cutoff_ < 0;
}

// Returns the length of the dual step.
double DualSimplex::update_reduced_costs(Slot slot, DualRatioTest::Choice choice) {
  // Harris's test may choose a reduced cost of the wrong sign, which would step backwards.
  if (state_.dual_violation(choice.entering) > 0) {
    state_.shift_cost(choice.entering, -state_.reduced_cost[choice.entering]);
  }
  const double step = state_.reduced_cost[choice.entering] / choice.pivot;
  if (step != 0) add_multiple<Col>(pivot_row_, -step, state_.reduced_cost);
  state_.reduced_cost[state_.basic[slot]] = -step;
  return step;
}

void DualSimplex::apply_flips() {
  const std::span<const Col> flips = ratio_test_.flips();
  if (flips.empty()) return;
  const SparseMatrix<Col, Row>& matrix = state_.form.matrix;
  for (const Col col : flips) {
    const double before = state_.value[col];
    state_.flip(col);
    add_multiple(matrix[col], state_.value[col] - before, flip_sums_);
  }
  flip_rhs_.reset(flip_sums_.size());
  for (const Col col : flips) {
    for (const auto& [row, value] : matrix[col]) {
      const double sum = std::exchange(flip_sums_[row], 0);
      flip_rhs_.push_if(sum != 0, {row, sum});
    }
  }
  state_.inverse.solve(flip_rhs_, flip_effect_);
  for (const auto& [slot, value] : flip_effect_) {
    state_.in_slot[slot].value -= value;
    pricing_.rate(slot);
  }
}

void DualSimplex::update_values_and_basis(Slot slot, Col entering, double pivot, double excess) {
  const State::BasicVariable leaving = state_.in_slot[slot];
  const BasisStatus status = excess > 0 ? BasisStatus::at_upper : BasisStatus::at_lower;
  const double step = (leaving.value - resting_value(leaving.bounds, status)) / pivot;
  for (const auto& [other, value] : column_) {
    state_.in_slot[other].value -= step * value;
    pricing_.rate(other);
  }
  state_.exchange(slot, entering, state_.value[entering] + step, status, pivot);
  pricing_.rate(slot);
  postponed_.clear();
}

}  // namespace eblow::lp
