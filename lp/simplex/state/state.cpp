#include "lp/simplex/state/state.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace eblow::lp {
namespace {

// What recomputing the solution costs, relative to one nonzero in a triangular solve.
constexpr std::size_t kRefreshWorkPerVariable = 12;

}  // namespace

State::State(StandardForm standard_form)
    : form(std::move(standard_form)),
      cost(form.cost),
      bounds(form.bounds),
      status(form.variable_count()),
      value(form.variable_count()),
      direction(form.variable_count()),
      slot_of(form.variable_count()),
      basic(form.row_count()),
      in_slot(form.row_count()),
      reduced_cost(form.cost),
      duals(form.row_count()),
      edge_weight(form.row_count(), 1.0),
      nonbasic_matrix_(form.matrix, form.row_count()) {
  for (const Col col : form.structurals()) rest(col, nearer_side(bounds[col], 0));
  for (const Row row : form.rows()) make_basic(form.slack(row), Slot{index(row)});
}

void State::set_statuses(const IndexedVector<Col, BasisStatus>& statuses) {
  std::vector<Slot> vacant;
  for (const Slot slot : basic.ids()) {
    if (statuses[basic[slot]] != BasisStatus::basic) vacant.push_back(slot);
  }
  if (!vacant.empty()) factorized_ = duals_fresh_ = false;
  values_fresh_ = false;

  const auto fill_vacancy = [&](Col col) {
    make_basic(col, vacant.back());
    edge_weight[vacant.back()] = 1;
    vacant.pop_back();
  };
  for (const Col col : form.variables()) {
    if (statuses[col] == status[col]) continue;
    if (statuses[col] != BasisStatus::basic) {
      rest(col, statuses[col]);
    } else if (!vacant.empty()) {
      fill_vacancy(col);
    }
  }
  // Any slacks will do for a basis that is too small: factorizing swaps them for the right ones.
  for (const Row row : form.rows()) {
    if (!vacant.empty() && !is_basic(form.slack(row))) fill_vacancy(form.slack(row));
  }
}

void State::inherit(State&& smaller) {
  const auto take_over = [&](Col col, Col old) {
    if (smaller.is_basic(old)) {
      make_basic(col, smaller.slot_of[old]);
    } else {
      rest(col, smaller.status[old]);
    }
  };
  for (const Col col : smaller.form.structurals()) take_over(col, smaller.form.variable(col));
  for (const Row row : smaller.form.rows()) take_over(form.slack(row), smaller.form.slack(row));
  std::ranges::copy(smaller.edge_weight, edge_weight.begin());
  inverse = std::move(smaller.inverse);
}

void State::append_column(const Program& program) {
  const Col col = form.append_column(program);
  cost.push_back(form.cost[col]);
  bounds.push_back(form.bounds[col]);
  status.push_back({});
  value.push_back(0);
  direction.push_back(0);
  slot_of.push_back({});
  reduced_cost.push_back(cost[col] - dot(form.matrix[col], duals));
  nonbasic_matrix_.append(form.matrix);
  rest(col, nearer_side(bounds[col], 0));
  if (value[col] != 0) values_fresh_ = false;
}

void State::restore_costs() {
  if (!std::exchange(costs_changed_, false)) return;
  cost = form.cost;
  duals_fresh_ = false;
}

void State::restore_bounds() {
  if (!bounds_changed_) return;
  for (const Col col : form.variables()) {
    if (bounds[col] != form.bounds[col]) set_bounds(col, form.bounds[col]);
  }
  bounds_changed_ = false;
}

void State::set_cost(Col col, double new_cost) {
  if (cost[col] == new_cost) return;
  cost[col] = new_cost;
  costs_changed_ = costs_changed_ || new_cost != form.cost[col];
  duals_fresh_ = false;
}

void State::shift_cost(Col col, double amount) {
  cost[col] += amount;
  reduced_cost[col] += amount;
  costs_changed_ = true;
}

void State::set_bounds(Col col, Bounds new_bounds) {
  bounds[col] = new_bounds;
  bounds_changed_ = bounds_changed_ || new_bounds != form.bounds[col];
  if (is_basic(col)) {
    in_slot[slot_of[col]].bounds = new_bounds;
  } else {
    rest(col, status[col]);
    values_fresh_ = false;
  }
}

void State::rest(Col col, BasisStatus wanted) {
  const BasisStatus resting = resting_status(bounds[col], wanted);
  const bool fixed = is_fixed(bounds[col]);
  status[col] = resting;
  value[col] = resting_value(bounds[col], resting);
  if (fixed || resting == BasisStatus::free_at_zero) {
    direction[col] = 0;
  } else {
    direction[col] = resting == BasisStatus::at_lower ? 1 : -1;
  }
  nonbasic_matrix_.set_included(form.matrix, col, !fixed);
}

void State::make_basic(Col col, Slot slot) {
  status[col] = BasisStatus::basic;
  value[col] = reduced_cost[col] = 0;
  direction[col] = 0;
  slot_of[col] = slot;
  basic[slot] = col;
  in_slot[slot].bounds = bounds[col];
  nonbasic_matrix_.set_included(form.matrix, col, false);
}

void State::exchange(Slot slot, Col entering, double entering_value, BasisStatus leaving_status,
                     double pivot) {
  rest(basic[slot], leaving_status);
  make_basic(entering, slot);
  in_slot[slot].value = entering_value;
  inverse.update(slot, pivot);
  values_fresh_ = duals_fresh_ = false;
}

bool State::refresh(Monitor& monitor) {
  if (!factorized_) return refactorize(monitor);
  if (!values_fresh_) compute_values();
  if (!duals_fresh_) compute_duals();
  return true;
}

bool State::refactorize(Monitor& monitor) {
  if (!inverse.factorize(form.matrix, basic, monitor)) return false;
  for (const auto& [slot, row] : inverse.replacements()) {
    rest(basic[slot], nearer_side(in_slot[slot].bounds, in_slot[slot].value));
  }
  for (const auto& [slot, row] : inverse.replacements()) {
    make_basic(form.slack(row), slot);
    edge_weight[slot] = 1;
    ++repairs;
  }
  factorized_ = true;
  compute_values();
  compute_duals();
  return true;
}

bool State::wants_refactorization() const {
  return inverse.is_worn(form.matrix.nonzero_count() +
                         kRefreshWorkPerVariable * form.variable_count());
}

void State::compute_values() {
  row_sums_.assign(form.row_count(), 0);
  for (const Col col : form.variables()) {
    if (value[col] != 0) add_multiple(form.matrix[col], -value[col], row_sums_);
  }
  by_row_.reset(form.row_count());
  for (const Row row : form.rows()) by_row_.push_if(row_sums_[row] != 0, {row, row_sums_[row]});
  inverse.solve(by_row_, by_slot_);
  for (BasicVariable& variable : in_slot) variable.value = 0;
  for (const auto& [slot, solved] : by_slot_) in_slot[slot].value = solved;
  values_fresh_ = true;
}

void State::compute_duals() {
  by_slot_.reset(form.row_count());
  for (const Slot slot : basic.ids()) {
    by_slot_.push_if(cost[basic[slot]] != 0, {slot, cost[basic[slot]]});
  }
  inverse.solve_transposed(by_slot_, by_row_);
  duals.assign(form.row_count(), 0);
  for (const auto& [row, dual] : by_row_) duals[row] = dual;
  for (const Col col : form.variables()) {
    reduced_cost[col] = is_basic(col) ? 0 : cost[col] - dot(form.matrix[col], duals);
  }
  duals_fresh_ = true;
  work_ += form.matrix.nonzero_count() + kRefreshWorkPerVariable * form.variable_count();
}

double State::primal_infeasibility() const {
  double sum = 0;
  for (const BasicVariable& variable : in_slot) {
    const double excess = std::abs(violation(variable.value, variable.bounds));
    if (excess > tolerances.primal) sum += excess;
  }
  return sum;
}

double State::dual_infeasibility() const {
  double sum = 0;
  for (const Col col : form.variables()) {
    if (dual_violation(col) > tolerances.dual) sum += dual_violation(col);
  }
  return sum;
}

double State::objective() const {
  double sum = 0;
  for (const Col col : form.variables()) sum += cost[col] * current_value(col);
  return form.sense * (form.constant + sum / form.scaling.objective);
}

}  // namespace eblow::lp
