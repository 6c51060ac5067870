#include "lp/simplex/primal.hpp"

#include <algorithm>
#include <cmath>

#include "lp/simplex/state/perturbation.hpp"

namespace eblow::lp {
namespace {

constexpr std::size_t kMostPostponedColumns = 10;
constexpr std::size_t kWorkPerPricedColumn = 10;
constexpr std::size_t kWorkPerBasicRate = 4;

}  // namespace

Outcome PrimalSimplex::run(Monitor& monitor, bool may_shortlist) {
  pricing_.reset();
  phase_one_ = state_.primal_infeasibility() > 0;
  shortlist_.clear();
  if (may_shortlist && !phase_one_) shortlist_.select(state_);
  if (phase_one_) {
    const Outcome outcome = run_phase(monitor);
    state_.restore_costs();
    if (outcome != Outcome::optimal) return outcome;
    phase_one_ = false;
  }
  return run_phase(monitor);
}

Outcome PrimalSimplex::run_phase(Monitor& monitor) {
  PivotGuard guard(state_);
  Verdict verdict = Verdict::retry;
  while (!guard.is_hopeless()) {
    const bool refactorize = verdict == Verdict::refactorize;
    if (!(refactorize ? state_.refactorize(monitor) : state_.refresh(monitor))) break;
    if (phase_one_) {
      set_phase_one_costs();
    } else {
      widen_violated_bounds();
    }
    if (!state_.refresh(monitor)) break;
    if (refactorize && shortlist_.is_in_use()) shortlist_.select(state_);
    postponed_.clear();
    do {
      if (monitor.wants_progress()) {
        monitor.report(phase_one_ ? "primal phase 1" : "primal", state_.objective(),
                       phase_one_ ? state_.primal_infeasibility() : state_.dual_infeasibility());
      }
      if (guard.detects_stall()) {
        perturb_bounds(state_);
        verdict = Verdict::refactorize;
      } else {
        verdict = iterate(monitor, guard);
      }
    } while ((verdict == Verdict::pivoted || verdict == Verdict::retry) && !guard.is_hopeless());

    if (verdict == Verdict::feasible) return Outcome::optimal;
    if (verdict == Verdict::optimal && !phase_one_) return Outcome::optimal;
    if (verdict == Verdict::optimal && state_.is_fresh()) return conclude_phase_one();
    if (verdict == Verdict::unbounded) return phase_one_ ? Outcome::stuck : Outcome::unbounded;
    if (verdict == Verdict::stopped) break;
  }
  return monitor.stopped() ? Outcome::stopped : Outcome::stuck;
}

// The sum of infeasibilities is at its minimum, and that is not zero.
Outcome PrimalSimplex::conclude_phase_one() {
  state_.farkas_ray = state_.duals;
  return Outcome::infeasible;
}

double PrimalSimplex::phase_one_cost(Slot slot) const {
  const double excess = violation(state_.in_slot[slot].value, state_.in_slot[slot].bounds);
  return std::abs(excess) > state_.tolerances.primal ? std::copysign(1.0, excess) : 0;
}

void PrimalSimplex::set_phase_one_costs() {
  infeasible_count_ = 0;
  for (const Col col : state_.form.variables()) {
    state_.set_cost(col, state_.is_basic(col) ? phase_one_cost(state_.slot_of[col]) : 0);
    if (state_.cost[col] != 0) ++infeasible_count_;
  }
}

// After a step along column_, in which `left` became or stayed non-basic.
void PrimalSimplex::update_phase_one_costs(Col left) {
  if (state_.cost[left] != 0) --infeasible_count_;
  state_.shift_cost(left, -state_.cost[left]);
  cost_changes_.reset(column_.size());
  for (const auto& [slot, value] : column_) {
    const double before = state_.cost[state_.basic[slot]];
    const double after = phase_one_cost(slot);
    if (after == before) continue;
    infeasible_count_ += (after != 0 ? 1 : 0) - (before != 0 ? 1 : 0);
    state_.set_cost(state_.basic[slot], after);
    cost_changes_.push({slot, after - before});
  }
  if (cost_changes_.empty()) return;
  state_.inverse.solve_transposed(cost_changes_, row_of_inverse_);
  state_.price(row_of_inverse_, pivot_row_);
  add_multiple<Col>(pivot_row_, -1, state_.reduced_cost);
}

void PrimalSimplex::widen_violated_bounds() {
  const double tolerance = state_.tolerances.primal;
  for (const Slot slot : state_.basic.ids()) {
    auto [value, bounds] = state_.in_slot[slot];
    if (std::abs(violation(value, bounds)) <= tolerance) continue;
    const double margin = tolerance * (1 + state_.random.uniform());
    if (value < bounds.lower) bounds.lower = value - margin;
    if (value > bounds.upper) bounds.upper = value + margin;
    state_.set_bounds(state_.basic[slot], bounds);
  }
}

PrimalSimplex::Verdict PrimalSimplex::iterate(Monitor& monitor, PivotGuard& guard) {
  if (phase_one_ && infeasible_count_ == 0) return Verdict::feasible;
  const std::optional<Col> entering =
      shortlist_.is_in_use() ? pricing_.choose_among(shortlist_.columns()) : pricing_.choose();
  if (!entering) return Verdict::optimal;
  const std::size_t work = state_.take_work() + state_.form.variable_count() +
                           kWorkPerPricedColumn * pivot_row_.size() +
                           kWorkPerBasicRate * column_.size();
  if (monitor.forbids_pivot(work)) return Verdict::stopped;

  const double reduced_cost = state_.reduced_cost[*entering];
  const double direction = reduced_cost < 0 ? 1 : -1;
  state_.inverse.solve_entering(state_.form.matrix[*entering], column_);
  const auto block =
      ratio_test_.choose(state_, column_, direction, std::abs(reduced_cost), phase_one_);
  const double range = state_.bounds[*entering].upper - state_.bounds[*entering].lower;
  if (!block && range == kInfinity) return prove_unbounded(*entering, direction);

  Col left = *entering;
  if (!block || range <= block->step) {
    state_.move_basic_values(column_, direction * range);
    state_.flip(*entering);
    guard.count_pivot(true);
  } else {
    if (block->rate < kRiskyPivot && postpone(*entering)) return Verdict::retry;
    state_.inverse.solve_leaving(block->slot, row_of_inverse_);
    if (shortlist_.is_in_use()) {
      shortlist_.price(state_, row_of_inverse_, pivot_row_);
    } else {
      state_.price(row_of_inverse_, pivot_row_);
    }
    const double pivot = value_at(column_, block->slot);
    const bool fresh = state_.inverse.update_count() == 0;
    if (!pivots_agree(value_at(pivot_row_, *entering), pivot, fresh)) {
      if (fresh && postpone(*entering)) return Verdict::retry;
      if (fresh) state_.inverse.raise_pivot_threshold();
      if (fresh) guard.count_setback();
      return Verdict::refactorize;
    }
    left = state_.basic[block->slot];
    pivot_on(*entering, direction, *block, pivot);
    shortlist_.exchange(*entering, left);
    guard.count_pivot(block->step * block->rate > state_.tolerances.primal / 100);
  }
  if (phase_one_) update_phase_one_costs(left);
  monitor.count_pivot();
  postponed_.clear();
  return state_.wants_refactorization() ? Verdict::refactorize : Verdict::pivoted;
}

// Only freshly computed values count as evidence.
PrimalSimplex::Verdict PrimalSimplex::prove_unbounded(Col entering, double direction) {
  if (!state_.is_fresh()) return Verdict::refactorize;
  state_.unbounded_ray.assign(state_.form.variable_count(), 0);
  state_.unbounded_ray[entering] = direction;
  for (const auto& [slot, value] : column_) {
    state_.unbounded_ray[state_.basic[slot]] = -direction * value;
  }
  return Verdict::unbounded;
}

// Returns false if the variable has had its turn, or too many others have.
bool PrimalSimplex::postpone(Col col) {
  if (postponed_.size() >= kMostPostponedColumns || std::ranges::count(postponed_, col) > 0)
    return false;
  postponed_.push_back(col);
  pricing_.postpone(col);
  return true;
}

void PrimalSimplex::pivot_on(Col entering, double direction, PrimalRatioTest::Block block,
                             double pivot) {
  const Col leaving = state_.basic[block.slot];
  // Harris's test may choose a variable that is beyond its bound, which would step backwards.
  if (block.step < 0) {
    auto [value, bounds] = state_.in_slot[block.slot];
    if (is_fixed(bounds)) {
      bounds = {value, value};
    } else {
      (block.bound == BasisStatus::at_lower ? bounds.lower : bounds.upper) = value;
    }
    state_.set_bounds(leaving, bounds);
  }
  const double step = direction * std::max(0.0, block.step);
  state_.move_basic_values(column_, step);

  const double dual_step = state_.reduced_cost[entering] / pivot;
  add_multiple<Col>(pivot_row_, -dual_step, state_.reduced_cost);
  state_.reduced_cost[leaving] = -dual_step;
  pricing_.update_weights(entering, block.slot, pivot_row_, column_, pivot);
  state_.exchange(block.slot, entering, state_.value[entering] + step, block.bound, pivot);
}

}  // namespace eblow::lp
