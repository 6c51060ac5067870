// The barrier and the first-order method, their crossover, and the choice among the methods.

#include <gtest/gtest.h>

#include <cmath>
#include <set>
#include <string>

#include "lp/core/optimality.hpp"
#include "lp/interior/barrier.hpp"
#include "lp/interior/first_order.hpp"
#include "lp/simplex/simplex.hpp"
#include "tests/lp/expectations.hpp"
#include "tests/lp/random_model.hpp"

namespace eblow::lp {
namespace {

EliminationPlan plan_for(const Program& program, Monitor& monitor) {
  return plan_elimination(program, kInfinity, monitor).value_or(EliminationPlan{});
}

// The sizes bring in wide panels, many fronts and crowded rows. The last row repeats the first.
TEST(NormalEquations, SolveWhatTheMatrixMultiplies) {
  for (int seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const int rows = 2 + 20 * seed;
    Model model = random_model(random, {rows, 2 * rows, (1.0 + seed % 4 * 2) / rows});
    model.add_row({}, random_terms(random, model, 0.9));
    std::vector<Term> first_row;
    for (const Col col : model.columns())
      first_row.push_back({col, model.coefficient(Row{0}, col)});
    model.add_row({}, first_row);
    const Program program = to_program(model);

    IndexedVector<Col, double> weights(program.column_count());
    for (double& weight : weights) weight = 0.1 + random.uniform();
    const auto times = [&](const IndexedVector<Row, double>& y) {
      IndexedVector<Row, double> product(y.size(), 0.0);
      for (const Col col : program.columns()) {
        add_multiple(program.matrix[col], weights[col] * dot(program.matrix[col], y), product);
      }
      return product;
    };
    IndexedVector<Row, double> y(program.row_count());
    for (double& entry : y) entry = random.uniform();
    const IndexedVector<Row, double> wanted = times(y);

    Monitor monitor(kNoLimits);
    NormalEquations equations(program.matrix, plan_for(program, monitor));
    ASSERT_TRUE(equations.factorize(weights, monitor));
    y = wanted;
    equations.solve(y);
    const IndexedVector<Row, double> found = times(y);
    for (const Row row : program.rows()) ASSERT_NEAR(found[row], wanted[row], 1e-8);
  }
}

// Without the simplex method's help, which would hide their faults.
TEST(Approaches, ComeSoNearThatTheCrossoverLeavesFewPivots) {
  std::int64_t cold_pivots = 0;
  std::int64_t pivots_left = 0;
  for (int seed = 0; seed < 24; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Model model = random_model(random, {25, 40, 0.2, 0.9});
    const Solution optimum = Solver(model).solve({.presolve = false});
    if (optimum.status != Status::optimal) continue;
    const Program program = to_program(model);
    Monitor monitor(kNoLimits);
    Barrier barrier(program, plan_for(program, monitor), monitor);
    FirstOrder first_order(program, monitor);
    for (Approach* approach : std::initializer_list<Approach*>{&barrier, &first_order}) {
      while (approach->advance(monitor) && !approach->is_near()) continue;
      Solution near;
      evaluate(program, approach->point(), near);
      EXPECT_NEAR(near.objective, optimum.objective, 1e-4 * (1 + std::abs(optimum.objective)));

      Simplex simplex(program, choose_scaling(program, monitor));
      simplex.cross_over_from_near(approach->point(), monitor);
      Monitor rest(kNoLimits);
      EXPECT_EQ(simplex.solve(Algorithm::automatic, {}, rest), Status::optimal);
      cold_pivots += optimum.iterations;
      pivots_left += rest.iterations();
    }
  }
  EXPECT_GT(cold_pivots, 500);
  EXPECT_LT(pivots_left, cold_pivots / 50);
}

TEST(Approaches, LeaveEveryKindOfAnswerProved) {
  std::set<Status> seen;
  for (int seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Model model = random_model(random, {seed % 9, seed % 11, 0.5, 0.5, seed % 3 != 0});
    Solver solver(model);
    const Solution& solution =
        solver.solve({.algorithm = seed % 10 == 0 ? Algorithm::first_order : Algorithm::barrier,
                      .presolve = seed % 4 == 1});
    expect_proved(model, solution);
    seen.insert(solution.status);
  }
  EXPECT_EQ(seen.size(), 3);
}

// A band of rows, which the barrier method factorizes cheaply, and over which pivots reach far.
Model banded_model(int rows) {
  Random random(1);
  Model model;
  for (int i = 0; i < rows; ++i) model.add_row({10, 10});
  for (int j = 0; j < 4 * rows; ++j) {
    std::vector<Entry> entries;
    for (int k = 0; k < (j % 4 == 0 ? 1 : 6); ++k) {
      const int row = k == 0 ? j / 4 : (j / 4 + random.below(20)) % rows;
      entries.push_back({Row{row}, 1 + random.uniform()});
    }
    model.add_column(j % 4 == 0 ? 100 : 1 + random.uniform(), {}, entries);
  }
  return model;
}

TEST(SlowStrategy, BringsInTheBarrierMethodAndGivesEqualBasesOnEqualThreads) {
  const Model model = banded_model(900);
  for (const int threads : {1, 2}) {
    SCOPED_TRACE(threads);
    std::set<std::string> phases;
    Solver first(model);
    const Solution& solution = first.solve(
        {.on_progress = [&](const Progress& progress) { phases.emplace(progress.phase); },
         .threads = threads});
    expect_proved(model, solution);
    EXPECT_TRUE(phases.contains("dual") && phases.contains("barrier"));

    Solver second(model);
    EXPECT_EQ(second.solve({.threads = threads}).iterations, solution.iterations);
    EXPECT_TRUE(second.basis().columns == first.basis().columns);
  }
}

TEST(SlowStrategy, ARaceCanBeStoppedAndResumed) {
  const Model model = banded_model(900);
  const double optimum = Solver(model).solve().objective;
  for (const int threads : {1, 2}) {
    SCOPED_TRACE(threads);
    bool has_rival = false;
    Solver solver(model);
    const Options until_rival{
        .should_stop = [&] { return has_rival; },
        .on_progress = [&](const Progress& progress) { has_rival |= progress.phase == "barrier"; },
        .threads = threads};
    const Status status = solver.solve(until_rival).status;
    // On a busy machine, the dual method may end before the second thread starts.
    EXPECT_TRUE(status == Status::interrupted || (threads > 1 && status == Status::optimal));
    EXPECT_EQ(solver.solve().status, Status::optimal);
    EXPECT_NEAR(solver.solve().objective, optimum, 1e-7 * optimum);
  }
}

}  // namespace
}  // namespace eblow::lp
