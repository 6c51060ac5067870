// One solver lives through long sequences of changes, and must always answer as a new one does.

#include <gtest/gtest.h>

#include <chrono>
#include <cmath>
#include <map>
#include <thread>
#include <vector>

#include "lp/solver.hpp"
#include "tests/lp/expectations.hpp"
#include "tests/lp/random_model.hpp"

namespace eblow::lp {
namespace {

// Edits keep a known point feasible, except those that are meant to break the model for a while.
class LongLife {
 public:
  LongLife(int seed, const Shape& shape)
      : random_(seed), density_(shape.density), solver_(random_model(random_, shape)) {
    point_ = Solver(model()).solve().values;
  }

  void take_a_step() {
    for (int edit = random_.below(4); edit >= 0; --edit) change_something();
    if (random_.chance(0.3)) stop_a_solve();
    if (random_.chance(0.2)) change_something();
    if (random_.chance(0.15)) visit_infeasibility();
    if (random_.chance(0.05)) visit_unboundedness();
    solve_and_compare();
    if (random_.chance(0.2)) saved_.push_back(solver_.basis());
  }

  std::map<Status, int> seen;

 private:
  const Model& model() const { return solver_.model(); }
  Col any_column() { return static_cast<Col>(random_.below(model().column_count())); }
  Row any_row() { return static_cast<Row>(random_.below(model().row_count())); }
  Options any_options() {
    return {.algorithm = static_cast<Algorithm>(random_.below(3)), .presolve = random_.chance(0.5)};
  }

  double activity(Row row) const {
    double sum = 0;
    for (const Col col : model().columns()) {
      for (const Entry& entry : model().entries(col)) {
        if (entry.row == row) sum += entry.value * point_[col];
      }
    }
    return sum;
  }

  void change_something() {
    const Col col = any_column();
    const int kind = random_.below(12);
    if (kind < 3) return solver_.set_bounds(col, random_bounds(random_, point_[col], 0.9));
    if (kind < 4) return solver_.set_bounds(col, {point_[col], point_[col]});
    if (kind < 7) return solver_.set_cost(col, random_.between(-4, 4));
    if (kind < 8 && !saved_.empty()) return solver_.set_basis(random_.pick(saved_));
    if (kind < 9) {
      solver_.add_column(random_coefficient(random_), random_bounds(random_, 0, 0.9),
                         random_entries(random_, model(), density_));
      point_.push_back(0);
      return;
    }
    const Row row =
        kind < 10 ? solver_.add_row({}, random_terms(random_, model(), density_)) : any_row();
    solver_.set_bounds(row, random_bounds(random_, activity(row), 0.4));
  }

  void stop_a_solve() {
    Options options = any_options();
    const int kind = random_.below(3);
    if (kind == 0) options.iteration_limit = random_.below(4);
    if (kind == 1) options.time_limit = 0;
    if (kind == 2) options.should_stop = [] { return true; };
    const Solution& stopped = solver_.solve(options);
    EXPECT_LE(stopped.iterations, options.iteration_limit);
    EXPECT_EQ(stopped.values.size(), model().column_count());
    ++seen[stopped.status];
  }

  void visit_infeasibility() {
    const Row row = any_row();
    const Bounds before = model().bounds(row);
    solver_.set_bounds(row, {1000, 1000});
    solve_and_compare();
    solver_.set_bounds(row, before);
  }

  void visit_unboundedness() {
    const Col col = solver_.add_column(1, {-kInfinity, kInfinity});
    point_.push_back(0);
    solve_and_compare();
    solver_.set_bounds(col, {0, 1});
  }

  void solve_and_compare() {
    const Solution& live = solver_.solve(any_options());
    Solver fresh(model());
    const Solution& cold = fresh.solve();
    ++seen[live.status];
    ASSERT_EQ(to_string(live.status), to_string(cold.status));
    expect_proved(model(), live);
    if (cold.status != Status::optimal) return;
    EXPECT_NEAR(live.objective, cold.objective, 1e-7 * (1 + std::abs(cold.objective)));
  }

  Random random_;
  double density_;
  Solver solver_;
  IndexedVector<Col, double> point_;
  std::vector<Basis> saved_;
};

TEST(SlowLiveSolver, AnswersAsAColdOneThroughLongSequencesOfChanges) {
  std::map<Status, int> seen;
  for (int seed = 0; seed < 16; ++seed) {
    SCOPED_TRACE(seed);
    const int rows = 3 + 5 * (seed % 6);
    LongLife life(seed, {rows, 2 * rows, seed % 2 == 0 ? 0.3 : 0.1, 1});
    for (int step = 0; step < 120 && !HasFailure(); ++step) {
      SCOPED_TRACE(step);
      life.take_a_step();
    }
    for (const auto& [status, count] : life.seen) seen[status] += count;
  }
  EXPECT_GT(seen[Status::optimal], 1000);
  for (const Status status : {Status::infeasible, Status::unbounded, Status::time_limit,
                              Status::iteration_limit, Status::interrupted}) {
    EXPECT_GT(seen[status], 20) << to_string(status);
  }
}

TEST(LiveSolver, AnIterationLimitAppliesToEachSolveAnew) {
  for (int seed = 0; seed < 30; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Solver solver(random_model(random, {20, 40, 0.3, 1}));
    const Options brief{.algorithm = static_cast<Algorithm>(seed % 3), .iteration_limit = 3};
    int solves = 1;
    for (const Solution& last = solver.solve(brief); last.status != Status::optimal; ++solves) {
      ASSERT_EQ(last.status, Status::iteration_limit);
      ASSERT_EQ(last.iterations, 3);
      ASSERT_LT(solves, 200);
      solver.solve(brief);
    }
    EXPECT_GT(solves, 1);
    EXPECT_NEAR(solver.solve().objective, Solver(solver.model()).solve().objective, 1e-7);
  }
}

TEST(LiveSolver, ATimeLimitAppliesToEachSolveAnew) {
  constexpr std::chrono::duration<double> kLimit{0.2};
  Random random(1);
  Solver solver(random_model(random, {10, 20, 0.3, 1}));
  const auto dawdle = [&] {
    std::this_thread::sleep_for(kLimit);
    return false;
  };
  EXPECT_EQ(solver.solve({.time_limit = kLimit.count(), .should_stop = dawdle}).status,
            Status::time_limit);
  const Solution& next = solver.solve({.time_limit = kLimit.count()});
  EXPECT_TRUE(next.status == Status::optimal || next.seconds >= kLimit.count());
}

}  // namespace
}  // namespace eblow::lp
