#include "lp/simplex/crossover.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "lp/simplex/primal_ratio_test.hpp"
#include "lp/simplex/state/pivot_guard.hpp"

namespace eblow::lp {
namespace {

class Crossover {
 public:
  explicit Crossover(State& state) : state_(state), form_(state.form) {}

  void run(const Point& optimum, Monitor& monitor) {
    pin_priced_variables(optimum.duals);
    const std::vector<Col> loose = take_values(optimum.values);
    if (state_.refresh(monitor)) push_all(loose, monitor);
    release(loose);
  }

 private:
  // Whatever has a reduced cost must stay at its bound, or the point would cease to be optimal.
  void pin_priced_variables(IndexedVector<Row, double> duals) {
    for (const Row row : form_.rows())
      duals[row] *= form_.scaling.objective / form_.scaling.row[row];
    for (const Col col : form_.variables()) {
      const double reduced_cost = form_.cost[col] - dot(form_.matrix[col], duals);
      const BasisStatus side = reduced_cost > 0 ? BasisStatus::at_lower : BasisStatus::at_upper;
      const double bound = resting_value(form_.bounds[col], side);
      if (std::abs(reduced_cost) <= state_.tolerances.dual || std::isinf(bound)) continue;
      pinned_.emplace_back(col, side);
      state_.set_bounds(col, {bound, bound});
    }
  }

  // Returns the columns that are left off their bounds. The short ones come first, so that the
  // basis stays sparse for as long as it can.
  std::vector<Col> take_values(const IndexedVector<Col, double>& values) {
    std::vector<Col> loose;
    for (const Col col : form_.structurals()) {
      const double value = values[col] / form_.scaling.column[col];
      state_.rest(col, nearer_side(state_.bounds[col], value));
      if (std::abs(value - state_.value[col]) <= kNoise || is_fixed(state_.bounds[col])) continue;
      state_.value[col] = value;
      loose.push_back(col);
    }
    std::ranges::stable_sort(loose, {}, [&](Col col) { return form_.matrix[col].size(); });
    return loose;
  }

  void push_all(const std::vector<Col>& loose, Monitor& monitor) {
    for (const Col col : loose) {
      if (monitor.forbids_pivot(state_.basic.size())) return;
      if (monitor.wants_progress()) monitor.report("crossover", state_.objective(), 0);
      push(col, monitor);
      if (state_.wants_refactorization() && !state_.refactorize(monitor)) return;
    }
  }

  void push(Col col, Monitor& monitor) {
    const double start = state_.value[col];
    const double way = resting_value(state_.bounds[col], state_.status[col]) - start;
    const double direction = way > 0 ? 1 : -1;
    state_.inverse.solve_entering(form_.matrix[col], column_);
    const auto block = ratio_test_.choose(state_, column_, direction, 0, false);
    if (!block || block->step >= std::abs(way) || block->rate < kRiskyPivot) {
      state_.move_basic_values(column_, way);
      state_.rest(col, state_.status[col]);
      return;
    }
    const double step = direction * std::max(0.0, block->step);
    state_.move_basic_values(column_, step);
    state_.inverse.solve_leaving(block->slot, row_of_inverse_);
    state_.exchange(block->slot, col, start + step, block->bound, value_at(column_, block->slot));
    monitor.count_pivot();
  }

  // After a stop, some of `loose` are still off their bounds.
  void release(const std::vector<Col>& loose) {
    state_.restore_bounds();
    for (const auto& [col, side] : pinned_) {
      if (!state_.is_basic(col)) state_.rest(col, side);
    }
    for (const Col col : loose) {
      if (!state_.is_basic(col)) state_.rest(col, state_.status[col]);
    }
    state_.mark_values_stale();
  }

  State& state_;
  const StandardForm& form_;
  PrimalRatioTest ratio_test_;
  std::vector<std::pair<Col, BasisStatus>> pinned_;
  SparseVector<Slot> column_;
  SparseVector<Row> row_of_inverse_;
};

}  // namespace

void cross_over(State& state, const Point& optimum, Monitor& monitor) {
  Crossover(state).run(optimum, monitor);
}

}  // namespace eblow::lp
