#include "lp/core/certificate.hpp"

#include <algorithm>
#include <cmath>

namespace eblow::lp {
namespace {

// A residual may be kTolerance, plus kRounding times the sum of the sizes of its terms.
constexpr double kTolerance = 1e-6;
constexpr double kRounding = 1e-10;
// A ray's product with a row or column counts as zero below this share of its terms' sizes.
constexpr double kRayTolerance = 1e-7;
// A ray's entries below this share of its largest are noise.
constexpr double kRayNoise = 1e-11;
// What a ray proves must exceed this share of the sizes of the terms that add up to it.
constexpr double kRayMargin = 1e-13;

// A sum, and the sum of the sizes of its terms.
struct Sum {
  double value = 0;
  double size = 0;

  void add(double term) {
    value += term;
    size += std::abs(term);
  }
  double allowance() const { return kTolerance + kRounding * size; }
};

void include(Residuals& residuals, Sum position, Bounds bounds, Sum multiplier) {
  const double above_lower = position.value - bounds.lower;
  const double below_upper = bounds.upper - position.value;
  // Written so that a NaN fails.
  if (!(std::min(above_lower, below_upper) >= -position.allowance())) {
    residuals.primal_feasible = false;
  }
  const double distance = multiplier.value > 0 ? above_lower : below_upper;
  if (!(std::abs(multiplier.value) <= multiplier.allowance() || distance <= position.allowance()) ||
      std::isnan(multiplier.value)) {
    residuals.dual_feasible = false;
  }
}

template <typename Id>
double largest_of(const IndexedVector<Id, double>& vector) {
  double largest = 0;
  for (const double value : vector) largest = std::max(largest, std::abs(value));
  return largest;
}

// The bound at which multiplier * x is least.
double cheapest_bound(double multiplier, Bounds bounds) {
  return multiplier > 0 ? bounds.lower : bounds.upper;
}

// One row or column times a ray.
struct RayProduct {
  Sum sum;
  double largest_coefficient = 0;

  void add(double coefficient, double ray_entry) {
    sum.add(coefficient * ray_entry);
    largest_coefficient = std::max(largest_coefficient, std::abs(coefficient));
  }
  bool is_zero(double largest_ray_entry) const {
    return std::abs(sum.value) <=
           kRayTolerance * sum.size + kRayNoise * largest_coefficient * largest_ray_entry;
  }
};

}  // namespace

Residuals evaluate(const Program& program, const Point& point, Solution& solution) {
  Residuals residuals{true, true};
  IndexedVector<Row, Sum> activities(program.row_count());
  solution.values = point.values;
  solution.reduced_costs.resize(program.column_count());
  double objective = program.constant;
  for (const Col col : program.columns()) {
    const double value = point.values[col];
    Sum reduced_cost;
    reduced_cost.add(program.cost[col]);
    for (const auto& [row, entry] : program.matrix[col])
      reduced_cost.add(-entry * point.duals[row]);
    if (value != 0) {
      for (const auto& [row, entry] : program.matrix[col]) activities[row].add(entry * value);
      objective += program.cost[col] * value;
    }
    include(residuals, {value, std::abs(value)}, program.column_bounds[col], reduced_cost);
    solution.reduced_costs[col] = program.sense * reduced_cost.value;
  }
  solution.objective = program.sense * objective + 0.0;  // adding zero turns -0 into 0
  solution.activities.resize(program.row_count());
  solution.duals.resize(program.row_count());
  for (const Row row : program.rows()) {
    include(residuals, activities[row], program.row_bounds[row], {point.duals[row], 0});
    solution.activities[row] = activities[row].value;
    solution.duals[row] = program.sense * point.duals[row];
  }
  return residuals;
}

bool has_empty_range(const Program& program) {
  const auto is_empty = [](Bounds bounds) {
    return bounds.lower > bounds.upper || bounds.lower == kInfinity || bounds.upper == -kInfinity;
  };
  return std::ranges::any_of(program.column_bounds, is_empty) ||
         std::ranges::any_of(program.row_bounds, is_empty);
}

bool proves_infeasible(const Program& program, const IndexedVector<Row, double>& ray) {
  IndexedVector<Row, double> usable = ray;
  Sum gap;
  for (const Row row : program.rows()) {
    const double bound = cheapest_bound(ray[row], program.row_bounds[row]);
    if (std::isinf(bound)) {
      usable[row] = 0;
    } else {
      gap.add(ray[row] * bound);
    }
  }
  const double largest = largest_of(usable);
  for (const Col col : program.columns()) {
    RayProduct product;
    for (const auto& [row, entry] : program.matrix[col]) product.add(-entry, usable[row]);
    const double bound = cheapest_bound(product.sum.value, program.column_bounds[col]);
    if (std::isfinite(bound)) {
      gap.add(product.sum.value * bound);
    } else if (!product.is_zero(largest)) {
      return false;
    }
  }
  return gap.value > kRayMargin * gap.size;
}

bool is_improving_ray(const Program& program, const IndexedVector<Col, double>& ray) {
  IndexedVector<Row, RayProduct> products(program.row_count());
  Sum gain;
  double largest = 0;
  for (const Col col : program.columns()) {
    const bool blocked = std::isfinite(cheapest_bound(-ray[col], program.column_bounds[col]));
    const double usable = blocked ? 0 : ray[col];
    gain.add(-program.cost[col] * usable);
    largest = std::max(largest, std::abs(usable));
    for (const auto& [row, entry] : program.matrix[col]) products[row].add(entry, usable);
  }
  for (const Row row : program.rows()) {
    const double bound = cheapest_bound(-products[row].sum.value, program.row_bounds[row]);
    if (std::isfinite(bound) && !products[row].is_zero(largest)) return false;
  }
  return gain.value > kRayMargin * gain.size;
}

}  // namespace eblow::lp
