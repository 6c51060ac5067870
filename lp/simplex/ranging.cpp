#include "lp/simplex/ranging.hpp"

#include <algorithm>
#include <cmath>

namespace eblow::lp {
namespace {

// Smaller entries of a solved row or column are taken for noise.
constexpr double kLeastRangingRate = 1e-11;

// Narrows `steps` so that rate * step stays within `room`. A step of zero always remains.
void narrow(Bounds& steps, Bounds room, double rate) {
  if (std::abs(rate) < kLeastRangingRate) return;
  const Bounds allowed = scaled({std::min(room.lower, 0.0), std::max(room.upper, 0.0)}, 1 / rate);
  steps = {std::max(steps.lower, allowed.lower), std::min(steps.upper, allowed.upper)};
}

// `unit` is what 1 of the scaled figure is in the model. Adding zero turns -0 into 0.
Sensitivity in_model(double value, Bounds steps, double unit, double slope) {
  const Bounds range = scaled({value + steps.lower, value + steps.upper}, unit);
  return {value * unit + 0.0, {range.lower + 0.0, range.upper + 0.0}, slope + 0.0};
}

class Ranger {
 public:
  explicit Ranger(State& state) : state_(state), form_(state.form) {}

  Sensitivity range_cost(Col structural) {
    const Col col = form_.variable(structural);
    Bounds steps{-kInfinity, kInfinity};
    if (state_.is_basic(col)) {
      state_.inverse.solve_leaving(state_.slot_of[col], row_of_inverse_);
      state_.price(row_of_inverse_, pivot_row_);
      for (const auto& [other, rate] : pivot_row_)
        narrow(steps, room_of_reduced_cost(other), -rate);
    } else {
      narrow(steps, room_of_reduced_cost(col), 1);
    }
    const double scale = form_.scaling.column[structural];
    return in_model(form_.cost[col], steps, form_.sense / (scale * form_.scaling.objective),
                    state_.current_value(col) * scale);
  }

  Sensitivity range_right_hand_side(Row row) {
    const Col slack = form_.slack(row);
    const Bounds bounds = form_.bounds[slack];
    const double unit = -1 / form_.scaling.row[row];
    if (is_free(bounds)) return {kInfinity, {state_.current_value(slack) * unit, kInfinity}, 0};
    if (state_.is_basic(slack)) return range_idle_side(bounds, state_.current_value(slack), unit);

    // One bound may not pass the other.
    Bounds steps{-kInfinity, kInfinity};
    if (state_.direction[slack] > 0) steps.upper = bounds.upper - bounds.lower;
    if (state_.direction[slack] < 0) steps.lower = bounds.lower - bounds.upper;
    state_.inverse.solve_entering(form_.matrix[slack], column_);
    for (const auto& [slot, rate] : column_) {
      const auto [value, limits] = state_.in_slot[slot];
      narrow(steps, {limits.lower - value, limits.upper - value}, -rate);
    }
    const double dual = state_.duals[row] * form_.scaling.row[row] / form_.scaling.objective;
    return in_model(state_.value[slack], steps, unit, form_.sense * dual);
  }

 private:
  // By how much a non-basic variable's reduced cost may change.
  Bounds room_of_reduced_cost(Col col) const {
    if (is_fixed(form_.bounds[col])) return {-kInfinity, kInfinity};
    const double to_zero = -state_.reduced_cost[col];
    return {state_.direction[col] < 0 ? -kInfinity : to_zero,
            state_.direction[col] > 0 ? kInfinity : to_zero};
  }

  // A bound that the row does not rest on may come up to the row's value.
  static Sensitivity range_idle_side(Bounds bounds, double value, double unit) {
    if (is_fixed(bounds)) return in_model(bounds.lower, {0, 0}, unit, 0);
    const bool is_upper = !has_lower(bounds) || nearer_side(bounds, value) == BasisStatus::at_upper;
    const double side = is_upper ? bounds.upper : bounds.lower;
    Sensitivity result = in_model(side, {0, 0}, unit, 0);
    result.range = scaled(is_upper ? Bounds{std::min(value, side), kInfinity}
                                   : Bounds{-kInfinity, std::max(value, side)},
                          unit);
    return result;
  }

  State& state_;
  const StandardForm& form_;
  SparseVector<Row> row_of_inverse_;
  SparseVector<Col> pivot_row_;
  SparseVector<Slot> column_;
};

}  // namespace

std::optional<Ranging> compute_ranging(State& state, Monitor& monitor) {
  Ranger ranger(state);
  Ranging ranging;
  for (const Col col : state.form.structurals()) {
    if (monitor.should_stop(state.basic.size())) return std::nullopt;
    ranging.costs.push_back(ranger.range_cost(col));
  }
  for (const Row row : state.form.rows()) {
    if (monitor.should_stop(state.basic.size())) return std::nullopt;
    ranging.right_hand_sides.push_back(ranger.range_right_hand_side(row));
  }
  return ranging;
}

}  // namespace eblow::lp
