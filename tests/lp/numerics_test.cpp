// The final check, refinement, the tolerances and the cut-off.

#include <gtest/gtest.h>

#include <cmath>

#include "lp/core/certificate.hpp"
#include "lp/core/optimality.hpp"
#include "tests/lp/expectations.hpp"
#include "tests/lp/planted_model.hpp"
#include "tests/lp/random_model.hpp"

namespace eblow::lp {
namespace {

// min x + y, x + y >= 2, both in [0, 3]
TEST(Certificate, RejectsWhatIsNotProved) {
  Model model;
  const Row row = model.add_row({2, kInfinity});
  for (int j = 0; j < 2; ++j) model.add_column(1, {0, 3}, {{row, 1}});
  Program program = to_program(model);
  Solution solution;
  const Residuals right = evaluate(program, {{2.0, 0.0}, {1.0}}, solution);
  EXPECT_TRUE(right.is_optimal() && right.is_beyond_doubt);
  EXPECT_FALSE(evaluate(program, {{1.0, 0.0}, {1.0}}, solution).primal_feasible);
  EXPECT_FALSE(evaluate(program, {{3.0, 0.0}, {1.0}}, solution).dual_feasible);
  EXPECT_FALSE(evaluate(program, {{2.0, 0.0}, {0.5}}, solution).dual_feasible);
  EXPECT_FALSE(evaluate(program, {{std::nan(""), 0.0}, {1.0}}, solution).primal_feasible);
  EXPECT_EQ(check_improving_ray(program, {1.0, 0.0}), Proof::none);
  EXPECT_EQ(check_improving_ray(program, {-1.0, 0.0}), Proof::none);
  EXPECT_EQ(check_farkas_ray(program, {1.0}), Proof::none);
  program.row_bounds[row].lower = 7;
  EXPECT_EQ(check_farkas_ray(program, {1.0}), Proof::sure);
  EXPECT_EQ(check_farkas_ray(program, {-1.0}), Proof::none);
}

// min -y with 1e9 x + y <= 0 and x >= 0: an x of -1e-9 would buy a y of 1.
TEST(Certificate, WeighsAViolationByWhatItIsWorth) {
  Model model;
  const Row row = model.add_row({-kInfinity, 0});
  model.add_column(0, {0, 1}, {{row, 1e9}});
  model.add_column(-1, {0, 1}, {{row, 1}});
  Solution solution;
  const Residuals bought = evaluate(to_program(model), {{-1e-9, 1.0}, {0.0}}, solution);
  EXPECT_FALSE(bought.primal_feasible);
  EXPECT_FALSE(bought.is_beyond_doubt);
}

// min 1e9 x with x >= 1e-7: a point at zero is within the tolerance, and 100 off.
TEST(Certificate, WantsThePrimalAndTheDualObjectiveToAgree) {
  Model model;
  model.add_column(1e9, {-kInfinity, kInfinity}, {{model.add_row({1e-7, kInfinity}), 1}});
  Solution solution;
  const Residuals residuals = evaluate(to_program(model), {{0.0}, {1e9}}, solution);
  EXPECT_TRUE(residuals.primal_feasible && residuals.dual_feasible);
  EXPECT_FALSE(residuals.objectives_agree);
}

TEST(Numerics, FindsPlantedOptimaWithCoefficientsOverEightPowersOfTen) {
  for (int seed = 0; seed < 220; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const int rows = 5 + seed % 7 * 9;
    const int columns = rows + random.below(2 * rows);
    const Planted planted =
        planted_model(random, rows, columns, seed % 2 == 1 ? Sizes::spread : Sizes::two_kinds);
    for (const Algorithm algorithm :
         {Algorithm::dual, Algorithm::primal, Algorithm::barrier, Algorithm::first_order}) {
      // On such programs it takes all the steps that it may.
      if (algorithm == Algorithm::first_order && seed % 28 != 0) continue;
      for (const bool presolve : {true, false}) {
        Solver solver(planted.model);
        const Solution& solution = solver.solve({.algorithm = algorithm, .presolve = presolve});
        ASSERT_EQ(to_string(solution.status), "optimal");
        ASSERT_NEAR(solution.objective, planted.optimum, 1e-7 * (1 + std::abs(planted.optimum)));
      }
    }
  }
}

// In doubles, 0.1 + 0.2 exceeds 0.3.
TEST(Numerics, ForgivesTheRoundingOfTheModelsOwnFigures) {
  Model model;
  const Row row = model.add_row({-kInfinity, 0.3});
  model.add_column(1e9, {0.1, 1}, {{row, 1}});
  model.add_column(-5e8, {0.2, 1}, {{row, 1}});
  for (const Options& mode : all_modes()) {
    Solver solver(model);
    EXPECT_EQ(to_string(solver.solve(mode).status), "optimal");
    EXPECT_NEAR(solver.solve(mode).objective, 0, 1e-6);
  }
}

TEST(Tolerances, TheFeasibilityToleranceSaysWhatIsInfeasible) {
  const auto status = [](double shortfall, double tolerance) {
    Model model;
    const Row row = model.add_row({2 + shortfall, kInfinity});
    for (const double cost : {1, 2}) model.add_column(cost, {0, 1}, {{row, 1}});
    return Solver(model).solve({.feasibility_tolerance = tolerance}).status;
  };
  EXPECT_EQ(status(5e-4, 1e-6), Status::infeasible);
  EXPECT_EQ(status(5e-4, 1e-3), Status::optimal);
  EXPECT_EQ(status(2e-8, 1e-6), Status::optimal);
  EXPECT_EQ(status(2e-8, 1e-9), Status::infeasible);
}

TEST(Tolerances, TheOptimalityToleranceSaysWhatIsWorthAPivot) {
  const auto value = [](double gain, double tolerance) {
    Model model;
    const Row row = model.add_row({1, 1});
    model.add_column(1, {0, 2}, {{row, 1}});
    Solver solver(model);
    solver.solve();
    const Col cheaper = solver.add_column(1 - gain, {}, {{row, 1}});
    return solver.solve({.optimality_tolerance = tolerance}).values[cheaper];
  };
  EXPECT_EQ(value(1e-5, 1e-6), 1);
  EXPECT_EQ(value(1e-5, 1e-2), 0);
  EXPECT_EQ(value(5e-9, 1e-6), 0);
  EXPECT_EQ(value(5e-9, 1e-10), 1);
}

TEST(Cutoff, EndsASolveExactlyIfTheOptimumIsWorse) {
  std::int64_t pivots = 0;
  std::int64_t pivots_with_cutoff = 0;
  for (int seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Model model = random_model(random, {30, 50, 0.2, seed % 2 == 0 ? 1 : 0.9});
    const double worse = model.sense() == Sense::maximize ? -1 : 1;
    for (Options mode : all_modes()) {
      const Solution whole = Solver(model).solve(mode);
      if (whole.status != Status::optimal) continue;
      mode.objective_cutoff = whole.objective;
      expect_proved(model, Solver(model).solve(mode));
      mode.objective_cutoff = whole.objective - 1e-3 * worse;
      EXPECT_EQ(Solver(model).solve(mode).status, Status::cut_off);

      mode.objective_cutoff = whole.objective - 20 * worse;
      Solver solver(model);
      const Solution& cut = solver.solve(mode);
      ASSERT_EQ(cut.status, Status::cut_off);
      if (seed % 2 == 0) {
        EXPECT_GT(worse * dual_bound(model, cut.duals), worse * (whole.objective - 20 * worse));
      }
      if (mode.algorithm == Algorithm::dual) pivots += whole.iterations;
      if (mode.algorithm == Algorithm::dual) pivots_with_cutoff += cut.iterations;
      EXPECT_NEAR(solver.solve().objective, whole.objective, 1e-6);
    }
  }
  EXPECT_LT(pivots_with_cutoff, 0.8 * pivots);
}

}  // namespace
}  // namespace eblow::lp
