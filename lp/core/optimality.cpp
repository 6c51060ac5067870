#include "lp/core/optimality.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "lp/core/sum.hpp"

namespace eblow::lp {
namespace {

constexpr Bounds kToleranceRange{1e-10, 1e-2};
// A residual may be the tolerance times 1 + this share of the sum of the sizes of its terms.
constexpr double kShareOfTerms = 1e-4;
// What rounding may hide in a sum, as a share of the sizes of its terms.
constexpr double kHiddenByRounding = std::numeric_limits<double>::epsilon();
// A solve leaves errors some thousand times those of one rounding.
constexpr double kLeftBySolves = 1e-12;
// Violations are beyond doubt if they are worth less than this share of the tolerance, relative to
// the objective. The margin is for effects that pass through several rows, which are not followed.
constexpr double kDoubtShare = 1e-2;
// Each such row may magnify by the ratio of the entries' sizes, so beyond this ratio the margin
// grows.
constexpr double kSpanWithinMargin = 1e5;

double allowance(double tolerance, Sum sum) { return tolerance * (1 + kShareOfTerms * sum.size); }

Sum reduced_cost_of(const Program& program, Col col, const IndexedVector<Row, double>& duals) {
  Sum reduced_cost;
  reduced_cost.add(program.cost[col]);
  for (const auto& [row, entry] : program.matrix[col]) reduced_cost.add(-entry * duals[row]);
  return reduced_cost;
}

// A column or row with its bounds: a value and a reduced cost, or an activity and a dual.
struct Pair {
  Sum position;
  Bounds bounds;
  Sum multiplier;

  // From the bound on which the multiplier presses. Negative beyond it.
  double distance() const {
    return multiplier.value > 0 ? position.value - bounds.lower : bounds.upper - position.value;
  }
  double excess() const {
    return std::max(bounds.lower - position.value, position.value - bounds.upper);
  }
  double possible_excess() const {
    return std::max(0.0, excess() + kHiddenByRounding * position.size);
  }
};

class OptimalityCheck {
 public:
  OptimalityCheck(const Program& program, const Point& point, Accuracy accuracy)
      : program_(program), point_(point), accuracy_(accuracy), activities_(program.row_count()) {}

  Residuals run(Solution& solution) {
    const double objective = check_columns(solution);
    check_rows(solution);
    if (column_excesses_ > 0) check_rows_with_values_in_bounds();
    const double allowed =
        std::max(accuracy_.feasibility, accuracy_.optimality) * (1 + std::abs(objective));
    residuals_.objectives_agree = gap_ <= allowed;
    const double span = program_.entry_sizes.upper / program_.entry_sizes.lower;
    const double harmless = kDoubtShare * allowed * std::min(1.0, kSpanWithinMargin / span);
    residuals_.is_beyond_doubt = rough_worth() <= harmless || worth() <= harmless;
    return residuals_;
  }

 private:
  // Written so that a NaN fails.
  void check(const Pair& pair) {
    const double leeway = allowance(accuracy_.feasibility, pair.position);
    if (!(pair.excess() <= leeway)) residuals_.primal_feasible = false;
    const double pressure = std::abs(pair.multiplier.value);
    if (pressure <= allowance(accuracy_.optimality, pair.multiplier)) return;
    if (!(pair.distance() <= leeway) || std::isnan(pressure)) residuals_.dual_feasible = false;
    const double unexplained = std::abs(pair.distance()) - kHiddenByRounding * pair.position.size;
    gap_ += pressure * std::max(0.0, unexplained);
  }

  // Returns the objective.
  double check_columns(Solution& solution) {
    solution.values = point_.values;
    solution.reduced_costs.resize(program_.column_count());
    double objective = program_.constant;
    for (const Col col : program_.columns()) {
      const double value = point_.values[col];
      const Pair pair = pair_of(col);
      if (value != 0) {
        for (const auto& [row, entry] : program_.matrix[col]) activities_[row].add(entry * value);
        objective += program_.cost[col] * value;
      }
      check(pair);
      if (pair.excess() > 0) column_excesses_ += pair.excess();
      if (pair.distance() > 0) loose_reduced_costs_ += possible_pressure(pair);
      largest_price_ = std::max(largest_price_, pair.multiplier.size);
      solution.reduced_costs[col] = program_.sense * pair.multiplier.value;
    }
    solution.objective = program_.sense * objective + 0.0;  // adding zero turns -0 into 0
    return objective;
  }

  void check_rows(Solution& solution) {
    solution.activities.resize(program_.row_count());
    solution.duals.resize(program_.row_count());
    for (const Row row : program_.rows()) {
      const Pair pair = pair_of(row);
      check(pair);
      row_excesses_ += pair.possible_excess();
      if (is_loose(pair)) loose_duals_ += std::abs(pair.multiplier.value);
      largest_activity_ = std::max(largest_activity_, pair.position.size);
      solution.activities[row] = pair.position.value;
      solution.duals[row] = program_.sense * point_.duals[row];
    }
  }

  void check_rows_with_values_in_bounds() {
    IndexedVector<Row, Sum> moved = activities_;
    for (const Col col : program_.columns()) {
      const double excess = violation(point_.values[col], program_.column_bounds[col]);
      if (excess == 0) continue;
      for (const auto& [row, entry] : program_.matrix[col]) moved[row].add(-entry * excess);
    }
    for (const Row row : program_.rows()) {
      const double excess = std::abs(violation(moved[row].value, program_.row_bounds[row]));
      if (excess > allowance(accuracy_.feasibility, moved[row])) residuals_.primal_feasible = false;
    }
  }

  // What the violations could be worth in the objective. A row's excess may have to be made good by
  // its dearest column, and a column of the wrong sign may go on until it outweighs one of its
  // rows.
  double worth() const {
    IndexedVector<Row, double> price(program_.row_count(), 0.0);
    IndexedVector<Row, double> excess(program_.row_count(), 0.0);
    IndexedVector<Row, double> row_reach(program_.row_count(), 0.0);
    double sum = 0;
    for (const Col col : program_.columns()) {
      const Pair pair = pair_of(col);
      if (is_fixed(pair.bounds) && pair.excess() <= 0) continue;
      double reach = 0;
      for (const auto& [row, entry] : program_.matrix[col]) {
        if (std::abs(entry) <= kNoise) continue;  // left by the rounding of whoever made the model
        price[row] = std::max(price[row], pair.multiplier.size / std::abs(entry));
        excess[row] += std::abs(entry) * std::max(0.0, pair.excess());
        reach = std::max(reach, (1 + activities_[row].size) / std::abs(entry));
      }
      sum += std::min(reach, std::max(0.0, pair.distance())) * possible_pressure(pair);
      reach = std::min(reach, pair.bounds.upper - pair.bounds.lower);
      for (const auto& [row, entry] : program_.matrix[col]) {
        row_reach[row] = std::max(row_reach[row], std::abs(entry) * reach);
      }
    }
    for (const Row row : program_.rows()) {
      const Pair pair = pair_of(row);
      sum += price[row] * (excess[row] + pair.possible_excess());
      if (is_loose(pair)) {
        sum += std::abs(pair.multiplier.value) * std::min(pair.distance(), row_reach[row]);
      }
    }
    return sum;
  }

  // A quick estimate of worth() from above, which settles most cases.
  double rough_worth() const {
    const auto [smallest, largest] = program_.entry_sizes;
    const double longest_column = program_.row_count();
    const double excesses = row_excesses_ + column_excesses_ * largest * longest_column;
    const double pressures = loose_reduced_costs_ + loose_duals_ * largest;
    return (excesses * largest_price_ + pressures * (1 + largest_activity_)) / smallest;
  }

  static double possible_pressure(const Pair& pair) {
    return std::abs(pair.multiplier.value) + kHiddenByRounding * pair.multiplier.size;
  }
  static bool is_loose(const Pair& row) {
    return !is_fixed(row.bounds) && row.distance() > kLeftBySolves * (1 + row.position.size);
  }

  Pair pair_of(Col col) const {
    const double value = point_.values[col];
    return {{value, std::abs(value)},
            program_.column_bounds[col],
            reduced_cost_of(program_, col, point_.duals)};
  }
  Pair pair_of(Row row) const {
    return {activities_[row], program_.row_bounds[row], {point_.duals[row], 0}};
  }

  const Program& program_;
  const Point& point_;
  Accuracy accuracy_;
  IndexedVector<Row, Sum> activities_;
  Residuals residuals_{true, true};
  double gap_ = 0;

  // For rough_worth(). A multiplier is loose if it presses on a bound that is not reached.
  double row_excesses_ = 0;
  double column_excesses_ = 0;
  double loose_reduced_costs_ = 0;
  double loose_duals_ = 0;
  double largest_price_ = 0;
  double largest_activity_ = 0;
};

}  // namespace

Accuracy accuracy_of(const Options& options) {
  const auto usable = [](double tolerance) {
    return std::min(kToleranceRange.upper, std::max(kToleranceRange.lower, tolerance));
  };
  return {usable(options.feasibility_tolerance), usable(options.optimality_tolerance)};
}

Residuals evaluate(const Program& program, const Point& point, Solution& solution,
                   Accuracy accuracy) {
  return OptimalityCheck(program, point, accuracy).run(solution);
}

double lower_bound_from(const Program& program, const IndexedVector<Row, double>& duals) {
  Sum bound;
  bound.add(program.constant);
  IndexedVector<Row, double> usable = duals;
  for (const Row row : program.rows()) {
    const double side = cheapest_bound(duals[row], program.row_bounds[row]);
    if (std::isinf(side)) usable[row] = 0;
    if (std::isfinite(side)) bound.add(duals[row] * side);
  }
  for (const Col col : program.columns()) {
    const Sum reduced_cost = reduced_cost_of(program, col, usable);
    const double side = cheapest_bound(reduced_cost.value, program.column_bounds[col]);
    if (std::isfinite(side)) {
      bound.add(reduced_cost.value * side);
    } else if (!(std::abs(reduced_cost.value) <= kLeftBySolves * reduced_cost.size)) {
      return -kInfinity;
    }
  }
  return bound.value - kLeftBySolves * bound.size;
}

}  // namespace eblow::lp
