#include "lp/interior/barrier.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace eblow::lp {
namespace {

constexpr int kTypicalBarrierSteps = 50;
constexpr int kMostBarrierSteps = 200;
// Early steps may raise the error for long. Near the optimum, rounding is the only cause.
constexpr int kPatienceFarOff = 30;
constexpr int kPatienceNearby = 4;
constexpr double kNearby = 1e-6;
// The last digits take a step each, and tell the loose variables from the others.
constexpr double kNearForBarrier = 1e-9;
// Further off, the errors of the factor are nothing beside the residuals.
constexpr double kMendingError = 1e-3;
constexpr double kShareOfLongestStep = 0.9995;
// Keeps the weights of free columns, and of those far from their bounds, finite.
constexpr double kLeastCurvature = 1e-10;
constexpr Bounds kCentralBand{0.1, 10};
constexpr double kHopedForGain = 0.2;
constexpr double kRequiredGain = 0.02;
constexpr int kMostMendings = 2;

// Of the passes over the matrix and the vectors that one direction takes.
std::size_t direction_work(std::size_t nonzeros, std::size_t columns) {
  return 2 * nonzeros + 14 * columns;
}

template <typename Id>
double largest_size(const IndexedVector<Id, double>& vector) {
  double largest = 0;
  for (const double entry : vector) largest = std::max(largest, std::abs(entry));
  return largest;
}

template <typename Id>
void add_scaled(const IndexedVector<Id, double>& change, double factor,
                IndexedVector<Id, double>& vector) {
  for (const Id id : vector.ids()) vector[id] += factor * change[id];
}

}  // namespace

double Barrier::expected_work(const Program& program, const EliminationPlan& plan) {
  const double direction =
      direction_work(program.matrix.nonzero_count(), program.column_count() + program.row_count()) +
      plan.entries / 2;
  return kTypicalBarrierSteps * (plan.work + 5 * direction);
}

Barrier::Barrier(const Program& program, const EliminationPlan& plan, Monitor& monitor)
    : scaled_(program, Equilibrated::By::largest_entries),
      form_(scaled_.program()),
      equations_(form_.matrix, plan),
      dual_residual_(form_.cost.size()),
      room_residual_(form_.sides.size()),
      wanted_change_(form_.sides.size()),
      weights_(form_.cost.size(), 1.0) {
  // The dearer a factorization, the more directions it should serve.
  const double directions_per_factorization =
      plan.work / (1 + equations_.work_per_solve() +
                   direction_work(form_.matrix.nonzero_count(), form_.cost.size()));
  most_correctors_ =
      static_cast<int>(std::clamp(std::sqrt(directions_per_factorization), 1.0, 4.0));
  best_.values.resize(program.column_count());
  best_.duals.resize(program.row_count());
  monitor.should_stop(2 * scaled_.work() + 2 * static_cast<std::size_t>(plan.entries));
}

bool Barrier::advance(Monitor& monitor) {
  if (steps_++ == 0) {
    if (!start(monitor)) return false;
  } else {
    set_weights();
    if (!equations_.factorize(weights_, monitor)) return false;
    move(find_direction());
  }
  measure();
  monitor.announce("barrier", scaled_.model_objective(objective_), error_);
  ++steps_without_gain_;
  if (error_ < best_error_) {
    if (error_ < 0.9 * best_error_) steps_without_gain_ = 0;
    best_error_ = error_;
    std::copy_n(now_.values.begin(), best_.values.size(), best_.values.begin());
    best_.duals = now_.duals;
  }
  return !monitor.should_stop(std::exchange(work_, 0)) && std::isfinite(error_) &&
         steps_ < kMostBarrierSteps &&
         steps_without_gain_ < (best_error_ < kNearby ? kPatienceNearby : kPatienceFarOff);
}

bool Barrier::is_near() const { return best_error_ <= kNearForBarrier; }

// The least change that meets the equations, and the duals that leave the least reduced costs.
bool Barrier::start(Monitor& monitor) {
  if (!equations_.factorize(weights_, monitor)) return false;
  IndexedVector<Row, double> shortfall = form_.rhs;
  now_.duals.assign(shortfall.size(), 0);
  for (const Col col : form_.cost.ids()) {
    now_.values.push_back(-violation(0, form_.bounds[col]));
    add_multiple(form_.matrix[col], -now_.values[col], shortfall);
    add_multiple(form_.matrix[col], form_.cost[col], now_.duals);
  }
  equations_.solve(shortfall);
  equations_.solve(now_.duals);
  IndexedVector<Col, double> reduced_costs = form_.cost;
  for (const Col col : form_.cost.ids()) {
    now_.values[col] += dot(form_.matrix[col], shortfall);
    reduced_costs[col] -= dot(form_.matrix[col], now_.duals);
  }
  center_start(reduced_costs);
  return true;
}

// Shifts rooms and prices until all are positive, and their products not too uneven.
void Barrier::center_start(const IndexedVector<Col, double>& reduced_costs) {
  double room_shift = 0;
  double price_shift = 0;
  for (const auto& [col, sign, bound] : form_.sides) {
    now_.rooms.push_back(sign * (now_.values[col] - bound));
    const double price = sign * reduced_costs[col];
    now_.prices.push_back(is_boxed(form_.bounds[col]) ? std::max(price, 0.0) : price);
    room_shift = std::max(room_shift, -1.5 * now_.rooms.back());
    price_shift = std::max(price_shift, -1.5 * now_.prices.back());
  }
  double products = 0;
  double rooms = 1;
  double prices = 1;
  for (const Side side : form_.sides.ids()) {
    rooms += now_.rooms[side] += room_shift + 1e-2;
    prices += now_.prices[side] += price_shift + 1e-2;
    products += now_.rooms[side] * now_.prices[side];
  }
  for (double& room : now_.rooms) room += products / (2 * prices);
  for (double& price : now_.prices) price += products / (2 * rooms);
}

void Barrier::measure() {
  primal_residual_ = form_.rhs;
  objective_ = 0;
  for (const Col col : form_.cost.ids()) {
    add_multiple(form_.matrix[col], -now_.values[col], primal_residual_);
    dual_residual_[col] = form_.cost[col] - dot(form_.matrix[col], now_.duals);
    objective_ += form_.cost[col] * now_.values[col];
  }
  double products = 0;
  for (const Side side : form_.sides.ids()) {
    const auto [col, sign, bound] = form_.sides[side];
    dual_residual_[col] -= sign * now_.prices[side];
    room_residual_[side] = now_.rooms[side] - sign * (now_.values[col] - bound);
    products += now_.rooms[side] * now_.prices[side];
  }
  mean_product_ = products / std::max<std::size_t>(1, form_.sides.size());
  const double primal_error =
      std::max(largest_size(primal_residual_), largest_size(room_residual_));
  // The gap comes first, so that a NaN in it shows.
  error_ =
      std::max({products / (1 + std::abs(objective_)), primal_error / (1 + largest_size(form_.rhs)),
                largest_size(dual_residual_) / (1 + largest_size(form_.cost))});
  work_ += direction_work(form_.matrix.nonzero_count(), form_.cost.size());
}

// A free column is weighed as if it had a bound at its own distance from zero, or at 1.
void Barrier::set_weights() {
  for (const Col col : weights_.ids()) {
    const double room = 1 + std::abs(now_.values[col]);
    weights_[col] = is_free(form_.bounds[col]) ? std::min(1e-2, mean_product_) / (room * room) : 0;
  }
  for (const Side side : form_.sides.ids()) {
    weights_[form_.sides[side].col] += now_.prices[side] / now_.rooms[side];
  }
  for (double& weight : weights_) weight = 1 / (weight + kLeastCurvature);
}

Barrier::Lengths Barrier::find_direction() {
  for (const Side side : form_.sides.ids()) {
    wanted_change_[side] = -now_.rooms[side] * now_.prices[side];
  }
  solve_newton(direction_);
  Lengths lengths = longest_steps(direction_);
  double products = 0;
  for (const Side side : form_.sides.ids()) products += product_after(side, lengths);
  const double fall = products > 0 ? products / (mean_product_ * form_.sides.size()) : 0;
  const double aim = std::min(1.0, fall * fall * fall) * mean_product_;

  for (const Side side : form_.sides.ids()) {
    wanted_change_[side] += aim - direction_.rooms[side] * direction_.prices[side];
  }
  solve_newton(direction_);
  lengths = longest_steps(direction_);
  for (int count = 0; count < most_correctors_; ++count) {
    if (!correct_centrality(aim, lengths)) break;
  }
  return lengths;
}

// Pulls the products that a longer step would leave far from `aim` towards it. Returns false if
// that allows no longer step.
bool Barrier::correct_centrality(double aim, Lengths& lengths) {
  if (std::min(lengths.primal, lengths.dual) > 1 - kHopedForGain / 2) return false;
  const Lengths hoped{std::min(1.0, lengths.primal + kHopedForGain),
                      std::min(1.0, lengths.dual + kHopedForGain)};
  const Bounds band{kCentralBand.lower * aim, kCentralBand.upper * aim};
  for (const Side side : form_.sides.ids()) {
    wanted_change_[side] -= std::min(band.upper, violation(product_after(side, hoped), band));
  }
  solve_newton(trial_);
  const Lengths reached = longest_steps(trial_);
  const double gain = reached.primal + reached.dual - lengths.primal - lengths.dual;
  if (!(gain > 0)) return false;
  std::swap(direction_, trial_);
  lengths = reached;
  return gain > kRequiredGain;
}

// The direction that removes the residuals, and changes the products as wanted, to first order.
void Barrier::solve_newton(Vectors& direction) {
  IndexedVector<Col, double>& pull = direction.values;
  pull = dual_residual_;
  for (const Side side : form_.sides.ids()) {
    pull[form_.sides[side].col] -=
        form_.sides[side].sign * (wanted_change_[side] + now_.prices[side] * room_residual_[side]) /
        now_.rooms[side];
  }
  direction.duals = primal_residual_;
  for (const Col col : pull.ids()) {
    add_multiple(form_.matrix[col], weights_[col] * pull[col], direction.duals);
  }
  equations_.solve(direction.duals);
  for (const Col col : pull.ids()) {
    direction.values[col] = weights_[col] * (dot(form_.matrix[col], direction.duals) - pull[col]);
  }
  work_ += equations_.work_per_solve() + direction_work(form_.matrix.nonzero_count(), pull.size());
  if (error_ < kMendingError) mend_equations(direction);
  follow_values(direction);
}

// Near the optimum the factor is inexact, and the direction would spoil the equations.
void Barrier::mend_equations(Vectors& direction) {
  const double allowed = std::max(1e-11, largest_size(primal_residual_) / 2);
  for (int count = 0; count < kMostMendings; ++count) {
    IndexedVector<Row, double> missed = primal_residual_;
    for (const Col col : weights_.ids())
      add_multiple(form_.matrix[col], -direction.values[col], missed);
    work_ += form_.matrix.nonzero_count();
    if (largest_size(missed) <= allowed) return;
    equations_.solve(missed);
    add_scaled(missed, 1, direction.duals);
    for (const Col col : weights_.ids()) {
      direction.values[col] += weights_[col] * dot(form_.matrix[col], missed);
    }
    work_ += equations_.work_per_solve() + form_.matrix.nonzero_count();
  }
}

void Barrier::follow_values(Vectors& direction) const {
  direction.rooms.resize(form_.sides.size());
  direction.prices.resize(form_.sides.size());
  for (const Side side : form_.sides.ids()) {
    const double room =
        form_.sides[side].sign * direction.values[form_.sides[side].col] - room_residual_[side];
    direction.rooms[side] = room;
    direction.prices[side] = (wanted_change_[side] - now_.prices[side] * room) / now_.rooms[side];
  }
}

Barrier::Lengths Barrier::longest_steps(const Vectors& direction) const {
  Lengths lengths{1, 1};
  for (const Side side : form_.sides.ids()) {
    if (now_.rooms[side] + lengths.primal * direction.rooms[side] < 0) {
      lengths.primal = -now_.rooms[side] / direction.rooms[side];
    }
    if (now_.prices[side] + lengths.dual * direction.prices[side] < 0) {
      lengths.dual = -now_.prices[side] / direction.prices[side];
    }
  }
  return lengths;
}

double Barrier::product_after(Side side, Lengths lengths) const {
  return (now_.rooms[side] + lengths.primal * direction_.rooms[side]) *
         (now_.prices[side] + lengths.dual * direction_.prices[side]);
}

void Barrier::move(Lengths lengths) {
  add_scaled(direction_.values, kShareOfLongestStep * lengths.primal, now_.values);
  add_scaled(direction_.rooms, kShareOfLongestStep * lengths.primal, now_.rooms);
  add_scaled(direction_.duals, kShareOfLongestStep * lengths.dual, now_.duals);
  add_scaled(direction_.prices, kShareOfLongestStep * lengths.dual, now_.prices);
}

}  // namespace eblow::lp
