#include "lp/interior/first_order.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

#include "lp/core/sum.hpp"
#include "lp/linalg/vector_clones.hpp"
#include "lp/support/random.hpp"

namespace eblow::lp {
namespace {

constexpr int kStepsPerAdvance = 64;
constexpr int kPowerSteps = 40;
// The power method's estimate of the norm is a little low.
constexpr double kStepShare = 0.98;
// A restart is due when the movement has fallen to the first share of what it was, or to the second
// and is rising again, or when the third share of all steps has passed without one.
constexpr double kSufficientFall = 0.2;
constexpr double kNecessaryFall = 0.6;
constexpr double kLongestRunShare = 0.25;
constexpr Bounds kPrimalWeight{1e-8, 1e8};
// From here the simplex method needs few pivots, and each further digit takes as long as all
// before.
constexpr double kNearForFirstOrder = 1e-6;
constexpr std::int64_t kMostFirstOrderSteps = 200'000;
constexpr double kTypicalFirstOrderSteps = 40'000;

std::size_t step_work(std::size_t nonzeros, std::size_t lines) {
  return 2 * nonzeros / 3 + 2 * lines + 50;
}

template <typename Line, typename Id>
std::vector<Line> longest_first(const SparseMatrix<Line, Id>& matrix) {
  std::vector<Line> order = matrix.lines().to_vector();
  std::ranges::stable_sort(order, std::greater<>(), [&](Line line) { return matrix[line].size(); });
  return order;
}

double squared_distance(const std::vector<double>& a, const std::vector<double>& b) {
  double sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i) sum += (a[i] - b[i]) * (a[i] - b[i]);
  return sum;
}

double inner_product(const std::vector<double>& a, const std::vector<double>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

// `pull` is the anchor's share in the next point.
EBLOW_VECTOR_CLONES void step_values(std::size_t count, double size, double pull,
                                     const double* __restrict cost, const double* __restrict priced,
                                     const double* __restrict lower, const double* __restrict upper,
                                     const double* __restrict anchor, double* __restrict current,
                                     double* __restrict reflected) {
  for (std::size_t j = 0; j < count; ++j) {
    const double moved = current[j] - size * (cost[j] - priced[j]);
    const double not_below = moved < lower[j] ? lower[j] : moved;
    reflected[j] = 2 * (not_below > upper[j] ? upper[j] : not_below) - current[j];
    current[j] = reflected[j] + pull * (anchor[j] - reflected[j]);
  }
}

EBLOW_VECTOR_CLONES void step_duals(std::size_t count, double size, double pull,
                                    const double* __restrict activity,
                                    const double* __restrict lower, const double* __restrict upper,
                                    const double* __restrict anchor, double* __restrict current,
                                    double* __restrict stepped) {
  const double inverse_size = 1 / size;
  for (std::size_t i = 0; i < count; ++i) {
    const double aim = activity[i] - inverse_size * current[i];
    const double not_below = aim < lower[i] ? lower[i] : aim;
    stepped[i] = size * ((not_below > upper[i] ? upper[i] : not_below) - aim);
    const double reflected = 2 * stepped[i] - current[i];
    current[i] = reflected + pull * (anchor[i] - reflected);
  }
}

}  // namespace

FirstOrder::Half::Half(std::size_t count)
    : lower(SlicedMatrix::padded(count)),
      upper(lower),
      current(lower),
      anchor(lower),
      stepped(lower),
      product(lower) {}

FirstOrder::FirstOrder(const Program& program, Monitor& monitor)
    : scaled_(program, Equilibrated::By::sums),
      primal_(program.column_count()),
      dual_(program.row_count()),
      cost_(primal_.lower),
      reflected_(primal_.lower) {
  load();
  step_size_ = kStepShare / estimate_norm();
  monitor.should_stop(2 * scaled_.work() + kPowerSteps * work_per_step());
}

double FirstOrder::expected_work(const Program& program) {
  return kTypicalFirstOrderSteps *
         step_work(program.matrix.nonzero_count(), program.row_count() + program.column_count());
}

void FirstOrder::load() {
  const Program& program = scaled_.program();
  SparseMatrix<Row, Col> rows;
  rows.assign_transpose(program.matrix, program.row_count());
  column_order_ = longest_first(program.matrix);
  row_order_ = longest_first(rows);
  by_columns_.assign(program.matrix, column_order_, row_order_);
  by_rows_.assign(rows, row_order_, column_order_);
  for (std::size_t j = 0; j < column_order_.size(); ++j) {
    const Bounds bounds = program.column_bounds[column_order_[j]];
    cost_[j] = program.cost[column_order_[j]];
    primal_.lower[j] = bounds.lower;
    primal_.upper[j] = bounds.upper;
    primal_.current[j] = primal_.anchor[j] = primal_.stepped[j] = -violation(0, bounds);
  }
  double squared_sides = 0;
  for (std::size_t i = 0; i < row_order_.size(); ++i) {
    const Bounds bounds = program.row_bounds[row_order_[i]];
    dual_.lower[i] = bounds.lower;
    dual_.upper[i] = bounds.upper;
    const double side = resting_value(bounds, resting_status(bounds, BasisStatus::at_lower));
    squared_sides += side * side;
  }
  primal_weight_ = std::sqrt((1 + inner_product(cost_, cost_)) / (1 + squared_sides));
}

// By the power method. The scaling has made the norm at most 1.
double FirstOrder::estimate_norm() {
  Random random(1);
  std::vector<double> vector(cost_.size());
  for (double& entry : vector) entry = random.uniform() - 0.25;
  double squared_norm = 1;
  for (int pass = 0; pass <= kPowerSteps; ++pass) {
    squared_norm = std::sqrt(inner_product(vector, vector));
    if (!(squared_norm > 0)) return 1;
    for (double& entry : vector) entry /= squared_norm;
    by_rows_.multiply(vector, dual_.product);
    by_columns_.multiply(dual_.product, vector);
  }
  return std::sqrt(squared_norm);
}

std::size_t FirstOrder::work_per_step() const {
  return step_work((by_columns_.entry_count() + by_rows_.entry_count()) / 2,
                   cost_.size() + dual_.current.size());
}

bool FirstOrder::advance(Monitor& monitor) {
  if (steps_since_restart_ == 0) first_movement_ = last_movement_ = step_and_measure_movement();
  for (int count = 1; count < kStepsPerAdvance; ++count) {
    if (monitor.should_stop(work_per_step())) return false;
    step();
  }
  const double movement = step_and_measure_movement();
  measure_error();
  if (movement <= kSufficientFall * first_movement_ ||
      (movement <= kNecessaryFall * first_movement_ && movement > last_movement_) ||
      steps_since_restart_ >= kLongestRunShare * steps_) {
    restart();
    monitor.announce("first order", scaled_.model_objective(objective_), error_);
  }
  last_movement_ = movement;
  return !monitor.should_stop(8 * work_per_step()) && std::isfinite(movement) &&
         steps_ < kMostFirstOrderSteps;
}

void FirstOrder::step() {
  ++steps_;
  const double pull = 1.0 / static_cast<double>(++steps_since_restart_ + 1);
  by_columns_.multiply(dual_.current, primal_.product);
  step_values(cost_.size(), step_size_ / primal_weight_, pull, cost_.data(), primal_.product.data(),
              primal_.lower.data(), primal_.upper.data(), primal_.anchor.data(),
              primal_.current.data(), reflected_.data());
  by_rows_.multiply(reflected_, dual_.product);
  step_duals(dual_.current.size(), step_size_ * primal_weight_, pull, dual_.product.data(),
             dual_.lower.data(), dual_.upper.data(), dual_.anchor.data(), dual_.current.data(),
             dual_.stepped.data());
}

// The length of the plain step, in the norm in which the method contracts. It leaves the stepped
// values, and the stepped duals' product.
double FirstOrder::step_and_measure_movement() {
  const std::vector<double> values = primal_.current;
  const std::vector<double> duals = dual_.current;
  step();
  const std::vector<double> priced = primal_.product;
  by_columns_.multiply(dual_.stepped, primal_.product);
  double coupling = 0;
  for (std::size_t j = 0; j < values.size(); ++j) {
    const double moved = values[j] - step_size_ / primal_weight_ * (cost_[j] - priced[j]);
    primal_.stepped[j] = std::min(std::max(moved, primal_.lower[j]), primal_.upper[j]);
    coupling += (primal_.stepped[j] - values[j]) * (primal_.product[j] - priced[j]);
  }
  return std::sqrt(std::abs(primal_weight_ * squared_distance(primal_.stepped, values) +
                            squared_distance(dual_.stepped, duals) / primal_weight_ +
                            2 * step_size_ * coupling));
}

void FirstOrder::measure_error() {
  by_rows_.multiply(primal_.stepped, dual_.product);
  double squared_excess = 0;
  double squared_activity = 0;
  double squared_wrong_signs = 0;
  double dual_objective = 0;
  for (std::size_t i = 0; i < row_order_.size(); ++i) {
    const Bounds bounds{dual_.lower[i], dual_.upper[i]};
    const double excess = violation(dual_.product[i], bounds);
    squared_excess += excess * excess;
    squared_activity += dual_.product[i] * dual_.product[i];
    const double dual = dual_.stepped[i];
    if (dual != 0) dual_objective += dual * cheapest_bound(dual, bounds);
  }
  for (std::size_t j = 0; j < column_order_.size(); ++j) {
    const double reduced_cost = cost_[j] - primal_.product[j];
    const double value = primal_.stepped[j];
    dual_objective += reduced_cost * value;
    if (value != cheapest_bound(reduced_cost, {primal_.lower[j], primal_.upper[j]})) {
      squared_wrong_signs += reduced_cost * reduced_cost;
    }
  }
  objective_ = inner_product(cost_, primal_.stepped);
  error_ = std::max({std::sqrt(squared_excess / (1 + squared_activity)),
                     std::sqrt(squared_wrong_signs / (1 + inner_product(cost_, cost_))),
                     std::abs(objective_ - dual_objective) / (1 + std::abs(objective_))});
}

// The weight moves halfway, in the exponent, to the one under which both halves have come as far.
void FirstOrder::restart() {
  const double primal_way = squared_distance(primal_.stepped, primal_.anchor);
  const double dual_way = squared_distance(dual_.stepped, dual_.anchor);
  if (primal_way > 0 && dual_way > 0) {
    primal_weight_ = std::clamp(std::sqrt(primal_weight_ * std::sqrt(dual_way / primal_way)),
                                kPrimalWeight.lower, kPrimalWeight.upper);
  }
  for (Half* half : {&primal_, &dual_}) half->current = half->anchor = half->stepped;
  steps_since_restart_ = 0;
}

bool FirstOrder::is_near() const { return error_ <= kNearForFirstOrder; }

Point FirstOrder::point() const {
  Point point;
  point.values.resize(column_order_.size());
  point.duals.resize(row_order_.size());
  for (std::size_t j = 0; j < column_order_.size(); ++j) {
    point.values[column_order_[j]] = primal_.stepped[j];
  }
  for (std::size_t i = 0; i < row_order_.size(); ++i) point.duals[row_order_[i]] = dual_.stepped[i];
  return scaled_.unscaled(std::move(point));
}

}  // namespace eblow::lp
