// Each range is tested by solving again from its basis, just inside and just outside each end.

#include <gtest/gtest.h>

#include <cmath>
#include <functional>

#include "tests/lp/expectations.hpp"
#include "tests/lp/random_model.hpp"

namespace eblow::lp {
namespace {

using Change = std::function<void(Model&, double)>;

// Uneven figures, so that no reduced cost is zero by chance.
Model uneven_model(Random& random) {
  Model model = badly_scaled(random, random_model(random, {6, 10, 0.5, 0.8}), 1);
  for (const Col col : model.columns()) model.set_cost(col, model.cost(col) + random.uniform());
  return model;
}

class RangeTrial {
 public:
  RangeTrial(const Solver& solver, double objective)
      : model_(solver.model()), basis_(solver.basis()), objective_(objective) {}

  void expect_exact(const Sensitivity& figure, const Change& change) {
    EXPECT_LE(figure.range.lower, figure.value);
    EXPECT_GE(figure.range.upper, figure.value);
    for (const double outwards : {-1, 1}) {
      const double end = outwards < 0 ? figure.range.lower : figure.range.upper;
      const double inside =
          std::isinf(end) ? figure.value + 100 * outwards : end + 1e-3 * (figure.value - end);
      const double expected = objective_ + figure.slope * (inside - figure.value);
      const std::optional<double> found = optimum_at_same_basis(change, inside);
      EXPECT_NEAR(found.value_or(kInfinity), expected, 1e-7 * (1 + std::abs(expected)));
      if (std::isinf(end)) continue;
      EXPECT_FALSE(optimum_at_same_basis(change, end + 1e-3 * outwards * (1 + std::abs(end))));
      ++ends;
    }
  }

  int ends = 0;

 private:
  std::optional<double> optimum_at_same_basis(const Change& change, double value) const {
    Model model = model_;
    change(model, value);
    Solver solver(model);
    solver.set_basis(basis_);
    const Solution& solution = solver.solve({.algorithm = Algorithm::primal});
    if (solution.status != Status::optimal || solution.iterations > 0) return std::nullopt;
    return solution.objective;
  }

  const Model& model_;
  Basis basis_;
  double objective_;
};

TEST(Ranging, TheBasisStaysOptimalJustInsideEachRangeAndNotOutside) {
  int ends = 0;
  for (int seed = 0; seed < 60 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Solver solver(uneven_model(random));
    solver.solve({.presolve = seed % 2 == 0});
    if (seed % 3 == 0) solver.add_column(0.3, {0, 2}, random_entries(random, solver.model(), 0.5));
    const Solution& solution = seed % 3 == 0 ? solver.solve() : solver.solve({.presolve = false});
    const Ranging ranging = solver.ranging().value_or(Ranging{});
    ASSERT_EQ(ranging.costs.empty(), solution.status != Status::optimal);
    RangeTrial trial(solver, solution.objective);
    for (const Col col : ranging.costs.ids()) {
      EXPECT_EQ(ranging.costs[col].value, solver.model().cost(col));
      trial.expect_exact(ranging.costs[col],
                         [&](Model& model, double cost) { model.set_cost(col, cost); });
    }
    for (const Row row : ranging.right_hand_sides.ids()) {
      const Sensitivity& side = ranging.right_hand_sides[row];
      if (std::isinf(side.value)) continue;
      trial.expect_exact(side, [&](Model& model, double value) {
        const auto [lower, upper] = model.bounds(row);
        model.set_bounds(
            row, {lower == side.value ? value : lower, upper == side.value ? value : upper});
      });
    }
    ends += trial.ends;
  }
  EXPECT_GT(ends, 600);
}

TEST(Ranging, IsGivenOnlyForTheOptimumOfTheModelAsItIs) {
  Random random(1);
  Solver solver(random_model(random, {5, 8, 0.5, 1}));
  EXPECT_FALSE(solver.ranging());
  solver.solve();
  EXPECT_FALSE(solver.ranging({.should_stop = [] { return true; }}));
  EXPECT_TRUE(solver.ranging());
  solver.set_cost(Col{0}, 7);
  EXPECT_FALSE(solver.ranging());
}

}  // namespace
}  // namespace eblow::lp
