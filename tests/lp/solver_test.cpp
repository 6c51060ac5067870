#include "lp/solver.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <optional>
#include <thread>
#include <vector>

#include "tests/lp/expectations.hpp"
#include "tests/lp/random_model.hpp"

namespace eblow::lp {
namespace {

// coefficients . x within bounds; a column's bounds are such a constraint too.
struct Constraint {
  std::vector<double> coefficients;
  Bounds bounds;
};

std::vector<Constraint> constraints_of(const Model& model) {
  const std::vector<double> zero(model.column_count(), 0.0);
  std::vector<Constraint> constraints;
  for (const Row row : model.rows()) constraints.push_back({zero, model.bounds(row)});
  for (const Col col : model.columns()) {
    for (const Entry& entry : model.entries(col)) {
      constraints[index(entry.row)].coefficients[index(col)] = entry.value;
    }
    constraints.push_back({zero, model.bounds(col)});
    constraints.back().coefficients[index(col)] = 1;
  }
  return constraints;
}

// Each equation ends in its right-hand side.
std::optional<std::vector<double>> gauss_jordan(std::vector<std::vector<double>> equations) {
  const std::size_t n = equations.size();
  for (std::size_t j = 0; j < n; ++j) {
    for (std::size_t i = j; i < n; ++i) {
      if (std::abs(equations[i][j]) > std::abs(equations[j][j])) equations[i].swap(equations[j]);
    }
    if (std::abs(equations[j][j]) < 1e-9) return std::nullopt;
    for (std::size_t i = 0; i < n; ++i) {
      const double factor = i == j ? 0 : equations[i][j] / equations[j][j];
      for (std::size_t k = j; k <= n; ++k) equations[i][k] -= factor * equations[j][k];
    }
  }
  std::vector<double> x(n);
  for (std::size_t j = 0; j < n; ++j) x[j] = equations[j][n] / equations[j][j];
  return x;
}

// Tries every way to make as many constraints tight as there are columns, which must be boxed.
class VertexEnumeration {
 public:
  explicit VertexEnumeration(const Model& model) : model_(model) { choose_from(0); }
  std::optional<double> optimum() const { return best_; }

 private:
  void choose_from(std::size_t first) {
    if (tight_.size() == model_.column_count()) {
      if (const auto x = gauss_jordan(tight_)) consider(*x);
      return;
    }
    for (std::size_t i = first; i < constraints_.size(); ++i) {
      for (const double side : {constraints_[i].bounds.lower, constraints_[i].bounds.upper}) {
        if (std::isinf(side)) continue;
        tight_.push_back(constraints_[i].coefficients);
        tight_.back().push_back(side);
        choose_from(i + 1);
        tight_.pop_back();
      }
    }
  }

  void consider(const std::vector<double>& x) {
    for (const Constraint& constraint : constraints_) {
      double sum = 0;
      for (std::size_t j = 0; j < x.size(); ++j) sum += constraint.coefficients[j] * x[j];
      if (sum < constraint.bounds.lower - 1e-9 || sum > constraint.bounds.upper + 1e-9) return;
    }
    double objective = model_.constant();
    for (const Col col : model_.columns()) objective += model_.cost(col) * x[index(col)];
    if (!best_ || (objective < *best_) == (model_.sense() == Sense::minimize)) best_ = objective;
  }

  const Model& model_;
  std::vector<Constraint> constraints_ = constraints_of(model_);
  std::vector<std::vector<double>> tight_;
  std::optional<double> best_;
};

Model slow_model() {
  Random random(1);
  return random_model(random, {150, 400, 0.05, 1});
}

TEST(Solver, MatchesVertexEnumeration) {
  for (int seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Model model = random_model(random, {1 + seed % 3, 1 + seed % 4, 0.8, 1, seed % 5 != 0});
    const std::optional<double> optimum = VertexEnumeration(model).optimum();
    for (const Options& mode : all_modes()) {
      Solver solver(model);
      const Solution& solution = solver.solve(mode);
      ASSERT_EQ(solution.status, optimum ? Status::optimal : Status::infeasible);
      if (optimum) {
        EXPECT_NEAR(solution.objective, *optimum, 1e-8);
      }
    }
  }
}

TEST(Solver, ProvesEveryKindOfAnswer) {
  std::array<int, 3> count_by_status{};
  for (int seed = 0; seed < 600; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const int rows = seed % 25;
    const Shape shape{rows, random.below(2 * rows + 3), 0.1 + 0.3 * random.uniform(), 0.6,
                      random.chance(0.7)};
    const Model model = random_model(random, shape);
    for (const Options& mode : all_modes()) {
      Solver solver(model);
      const Solution& solution = solver.solve(mode);
      ASSERT_NO_FATAL_FAILURE(expect_proved(model, solution));
      ++count_by_status.at(static_cast<int>(solution.status));
    }
  }
  EXPECT_GT(std::ranges::min(count_by_status), 150);
}

TEST(Solver, IsNotMisledByBadScaling) {
  for (int seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Model model = random_model(random, {20, 30, 0.2, 0.7, seed % 4 != 0});
    Solver plain(model);
    const Solution& expected = plain.solve();
    const Model distorted = badly_scaled(random, model, 4);
    for (const Options& mode : all_modes()) {
      Solver solver(distorted);
      const Solution& solution = solver.solve(mode);
      ASSERT_EQ(to_string(solution.status), to_string(expected.status));
      if (expected.status != Status::optimal) continue;
      EXPECT_NEAR(solution.objective, expected.objective,
                  1e-6 * (1 + std::abs(expected.objective)));
    }
  }
}

TEST(Solver, CrossedBoundsAreInfeasibleUntilMended) {
  Model model;
  const Col x = model.add_column(1, {2, 1});
  Solver solver(model);
  EXPECT_EQ(solver.solve().status, Status::infeasible);
  solver.set_bounds(x, {2, 3});
  EXPECT_EQ(solver.solve().objective, 2);
}

TEST(Solver, StepsOverManyBoundsInOnePivot) {
  Random random(1);
  Model knapsack;
  knapsack.set_sense(Sense::maximize);
  const Row capacity = knapsack.add_row({-kInfinity, 4000});
  for (int item = 0; item < 10'000; ++item) {
    knapsack.add_column(1 + random.uniform(), {0, 1}, {{capacity, 1 + random.uniform()}});
  }
  Solver solver(knapsack);
  const Solution& solution = solver.solve({.presolve = false});
  expect_proved(knapsack, solution);
  EXPECT_LE(solution.iterations, 10);
}

TEST(Solver, RepeatsItselfExactly) {
  Solver first(slow_model());
  Solver second(slow_model());
  EXPECT_TRUE(first.solve().values == second.solve().values);
}

TEST(Model, AddsUpRepeatedCoefficientsAndDropsZeros) {
  Model model;
  const Row a = model.add_row({});
  const Row b = model.add_row({});
  const Col x = model.add_column(0, {}, {{b, 1}, {a, 2}, {b, -1}, {a, 3}});
  model.add_row({}, {{x, 4}, {x, -4}});
  ASSERT_EQ(model.nonzero_count(), 1);
  EXPECT_EQ(model.entries(x)[0].row, a);
  EXPECT_EQ(model.entries(x)[0].value, 5);
}

TEST(Limits, TimeDoesNotAddUpAcrossSolves) {
  Solver solver(slow_model());
  const auto dawdle = [] {
    std::this_thread::sleep_for(std::chrono::milliseconds(300));
    return false;
  };
  EXPECT_EQ(solver.solve({.time_limit = 0.25, .should_stop = dawdle}).status, Status::time_limit);
  const Solution& next = solver.solve({.time_limit = 0.25, .iteration_limit = 3});
  EXPECT_EQ(next.status, Status::iteration_limit);
  EXPECT_EQ(solver.solve({.iteration_limit = 3}).iterations, 3);
}

TEST(Limits, AnInterruptAtAnyPollLeavesAValidBoundAndCanBeResumed) {
  const Model model = slow_model();
  const double sign = model.sense() == Sense::maximize ? -1 : 1;
  const double optimum = Solver(model).solve().objective;
  for (const int polls_allowed : {0, 1, 2, 3, 5, 8, 13, 21}) {
    SCOPED_TRACE(polls_allowed);
    Solver solver(model);
    int polls = 0;
    const Solution& cut = solver.solve({.should_stop = [&] { return polls++ == polls_allowed; }});
    ASSERT_EQ(cut.status, Status::interrupted);
    ASSERT_EQ(cut.values.size(), model.column_count());
    EXPECT_LE(sign * dual_bound(model, cut.duals), sign * optimum);
    EXPECT_NEAR(solver.solve().objective, optimum, 1e-6);
  }
}

TEST(DualBound, RisesWithTheIterationsThroughPresolve) {
  const Model model = slow_model();
  const double sign = model.sense() == Sense::maximize ? -1 : 1;
  double previous = -kInfinity;
  for (const int limit : {10, 40, 100, 100'000}) {
    const double bound =
        sign * dual_bound(model, Solver(model).solve({.iteration_limit = limit}).duals);
    EXPECT_GT(bound, previous);
    previous = bound;
  }
  EXPECT_NEAR(sign * previous, Solver(model).solve().objective, 1e-6);
}

TEST(DualBound, HoldsForAnyMultipliers) {
  for (int seed = 0; seed < 200; ++seed) {
    Random random(seed);
    const Model model = random_model(random, {4, 6, 0.6, 1});
    const double sign = model.sense() == Sense::maximize ? -1 : 1;
    Solver solver(model);
    const Solution& solution = solver.solve();
    IndexedVector<Row, double> duals = solution.duals;
    for (double& dual : duals) dual += random.uniform() - 0.5;
    const double bound = dual_bound(model, duals);
    EXPECT_TRUE(std::isfinite(bound)) << seed;
    EXPECT_LE(sign * bound, sign * solution.objective + 1e-9) << seed;
  }
}

}  // namespace
}  // namespace eblow::lp
