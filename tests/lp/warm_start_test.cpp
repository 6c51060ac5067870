#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "lp/solver.hpp"
#include "tests/lp/random_model.hpp"

namespace eblow::lp {
namespace {

void edit_at_random(Random& random, Solver& solver, double density) {
  const Model& model = solver.model();
  const auto col = static_cast<Col>(random.below(model.column_count()));
  const auto row = static_cast<Row>(random.below(model.row_count()));
  switch (random.below(6)) {
    case 0:
    case 1:
      solver.set_bounds(col, random_bounds(random, random.between(-2, 3), 0.85));
      break;
    case 2:
      solver.set_bounds(row, random_bounds(random, random.between(-8, 8), 0.2));
      break;
    case 3:
      solver.set_cost(col, random_coefficient(random));
      break;
    case 4:
      solver.add_column(random_coefficient(random), random_bounds(random, 0, 0.7),
                        random_entries(random, model, density));
      break;
    default:
      solver.add_row(random_bounds(random, random.between(-8, 8), 0.1),
                     random_terms(random, model, density));
  }
}

void expect_same_as_cold(const Solver& solver, const Solution& warm) {
  Solver fresh(solver.model());
  const Solution& cold = fresh.solve();
  ASSERT_NE(cold.status, Status::numerical_trouble);
  ASSERT_EQ(to_string(warm.status), to_string(cold.status));
  if (cold.status != Status::optimal) return;
  EXPECT_NEAR(warm.objective, cold.objective, 1e-7 * (1 + std::abs(cold.objective)));
}

TEST(WarmStart, MatchesColdAfterRandomEdits) {
  int optimal = 0;
  for (int seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const int rows = 2 + seed % 30;
    const Shape shape{rows, 2 * rows + 3, seed % 2 == 0 ? 0.5 : 0.15, 0.9};
    Solver solver(random_model(random, shape));
    for (int round = 0; round < 15; ++round) {
      SCOPED_TRACE(round);
      const Solution& warm = solver.solve({.algorithm = static_cast<Algorithm>(random.below(3))});
      ASSERT_NO_FATAL_FAILURE(expect_same_as_cold(solver, warm));
      optimal += warm.status == Status::optimal ? 1 : 0;
      for (int edit = random.below(3); edit >= 0; --edit) {
        edit_at_random(random, solver, shape.density);
      }
    }
  }
  EXPECT_GT(optimal, 1500);
}

TEST(WarmStart, AnyBasisLeadsToTheOptimum) {
  for (int seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Solver solver(random_model(random, {12, 20, 0.25, 0.8}));
    if (seed % 2 == 0) solver.solve();
    Basis basis = solver.basis();
    for (BasisStatus& status : basis.columns) status = static_cast<BasisStatus>(random.below(4));
    for (BasisStatus& status : basis.rows) status = static_cast<BasisStatus>(random.below(4));
    solver.set_basis(basis);
    expect_same_as_cold(solver, solver.solve({.algorithm = static_cast<Algorithm>(seed % 3)}));
  }
}

TEST(WarmStart, ARestoredBasisNeedsNoPivots) {
  for (int seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Solver solver(random_model(random, {15, 30, 0.2, 1}));
    const double optimum = solver.solve().objective;
    const Basis saved = solver.basis();
    EXPECT_EQ(std::ranges::count(saved.columns, BasisStatus::basic) +
                  std::ranges::count(saved.rows, BasisStatus::basic),
              15);

    const auto col = static_cast<Col>(random.below(30));
    const Bounds bounds = solver.model().bounds(col);
    solver.set_bounds(col, {bounds.upper, bounds.upper});
    solver.solve();
    solver.set_bounds(col, bounds);
    solver.set_basis(saved);
    const Solution& again = solver.solve();
    EXPECT_EQ(again.iterations, 0);
    EXPECT_NEAR(again.objective, optimum, 1e-8);
  }
}

TEST(WarmStart, ResumesAfterBeingCutShortAnywhere) {
  for (int seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Solver solver(random_model(random, {20, 40, 0.3, 0.8}));
    const Options brief{.algorithm = static_cast<Algorithm>(seed % 3),
                        .iteration_limit = random.below(20)};
    EXPECT_LE(solver.solve(brief).iterations, brief.iteration_limit);
    edit_at_random(random, solver, 0.3);
    expect_same_as_cold(solver, solver.solve());
  }
}

}  // namespace
}  // namespace eblow::lp
