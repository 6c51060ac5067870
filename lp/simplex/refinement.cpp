#include "lp/simplex/refinement.hpp"

#include <algorithm>
#include <cmath>

namespace eblow::lp {
namespace {

// Errors below this, in scaled units, are those of the arithmetic itself.
constexpr double kExactError = 1e-21;
// Small steps stop before the rounding of the model's own figures makes it infeasible.
constexpr double kMostZoomGrowth = 0x1p13;
constexpr double kMostZoom = 0x1p52;
constexpr int kMostRefinementRounds = 8;

// A power of two that makes the error about 1.
double next_zoom(double last, double error) {
  const double most = std::min(kMostZoom, kMostZoomGrowth * last);
  return error * most <= 1 ? most : std::ldexp(1, -std::ilogb(std::min(error, 1.0)));
}

}  // namespace

Refinement::Refinement(State& state)
    : state_(state),
      reduced_costs_(state.form.variable_count()),
      true_costs_(state.form.cost),
      true_bounds_(state.form.bounds) {
  for (const Col col : state.form.variables()) {
    values_.push_back(DoubleDouble(state.current_value(col)));
  }
  for (const double dual : state.duals) duals_.push_back(DoubleDouble(dual));
  measure();
}

bool Refinement::can_go_on() const {
  return std::max(primal_error_, dual_error_) > kExactError && rounds_ < kMostRefinementRounds;
}

// The slacks are recomputed, so that the point meets the equations and only bounds can be off.
void Refinement::measure() {
  const StandardForm& form = state_.form;
  statuses_ = state_.status;
  for (const Row row : form.rows()) values_[form.slack(row)] = {};
  for (const Col structural : form.structurals()) {
    const Col col = form.variable(structural);
    if (!state_.is_basic(col)) {
      values_[col] = DoubleDouble(resting_value(true_bounds_[col], statuses_[col]));
    }
    if (values_[col].rounded() == 0) continue;
    for (const auto& [row, entry] : form.matrix[col]) {
      values_[form.slack(row)].add_product(-entry, values_[col]);
    }
  }
  primal_error_ = dual_error_ = 0;
  for (const Col col : form.variables()) {
    DoubleDouble sum(true_costs_[col]);
    for (const auto& [row, entry] : form.matrix[col]) sum.add_product(-entry, duals_[row]);
    const double reduced_cost = reduced_costs_[col] = sum.rounded();
    const Bounds bounds = true_bounds_[col];
    if (state_.is_basic(col)) {
      primal_error_ = std::max({primal_error_, values_[col].distance_to(bounds.lower),
                                -values_[col].distance_to(bounds.upper)});
    } else {
      const double off = values_[col].distance_to(resting_value(bounds, statuses_[col]));
      primal_error_ = std::max(primal_error_, std::abs(off));
    }
    const bool must_be_zero = state_.is_basic(col) || is_free(bounds);
    dual_error_ = std::max(
        dual_error_, must_be_zero ? std::abs(reduced_cost) : -state_.direction[col] * reduced_cost);
  }
}

void Refinement::zoom_in() {
  ++rounds_;
  primal_zoom_ = next_zoom(primal_zoom_, primal_error_);
  dual_zoom_ = next_zoom(dual_zoom_, dual_error_);
  StandardForm& form = state_.form;
  for (const Col col : form.variables()) {
    form.cost[col] = dual_zoom_ * reduced_costs_[col];
    form.bounds[col] = {primal_zoom_ * values_[col].distance_to(true_bounds_[col].lower),
                        primal_zoom_ * values_[col].distance_to(true_bounds_[col].upper)};
    state_.set_cost(col, form.cost[col]);
    state_.set_bounds(col, form.bounds[col]);
  }
}

void Refinement::zoom_out(bool is_solved) {
  StandardForm& form = state_.form;
  if (is_solved) {
    for (const Col col : form.variables())
      values_[col].add(state_.current_value(col) / primal_zoom_);
    for (const Row row : form.rows()) duals_[row].add(state_.duals[row] / dual_zoom_);
  }
  form.cost = true_costs_;
  form.bounds = true_bounds_;
  for (const Col col : form.variables()) {
    state_.set_cost(col, form.cost[col]);
    state_.set_bounds(col, form.bounds[col]);
  }
  if (is_solved) {
    measure();
  } else {
    state_.set_statuses(statuses_);
  }
}

void Refinement::read_point(Point& point) const {
  state_.form.unscale([&](Col col) { return values_[col].rounded(); },
                      [&](Row row) { return duals_[row].rounded(); }, point);
}

}  // namespace eblow::lp
