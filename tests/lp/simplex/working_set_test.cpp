// Models so wide that the dual method parks most of their columns.

#include "lp/simplex/state/working_set.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "lp/simplex/dual.hpp"
#include "tests/lp/expectations.hpp"
#include "tests/lp/random_model.hpp"

namespace eblow::lp {
namespace {

// Covering or partitioning, with columns that are boxed, open above, or open below.
Model wide_model(int seed) {
  constexpr int kItems = 120;
  Random random(seed);
  Model model;
  for (int i = 0; i < kItems; ++i) model.add_row({1, seed % 2 == 0 ? kInfinity : 1});
  for (int j = 0; j < 3000; ++j) {
    const double sign = random.chance(0.2) ? -1 : 1;
    std::vector<Entry> entries(random.between(3, 9));
    for (Entry& entry : entries) entry = {Row{random.below(kItems)}, sign};
    const double cost = sign * (entries.size() + 3 * random.uniform());
    model.add_column(cost, scaled({0, random.chance(0.3) ? 1 : kInfinity}, sign), entries);
  }
  return model;
}

TEST(WorkingSet, ParksMostColumnsAndReleasesThemAll) {
  const Program program = to_program(wide_model(0));
  State state(StandardForm(program, no_scaling(program)));
  const auto parked = [&] {
    int count = 0;
    for (const Col col : state.form.variables()) {
      count += state.direction[col] != 0 && !state.is_priced(col) ? 1 : 0;
    }
    return count;
  };
  int most_parked = 0;
  const Options watching{.should_stop = [&] {
    most_parked = std::max(most_parked, parked());
    return false;
  }};
  Monitor monitor(watching);
  ASSERT_TRUE(state.refresh(monitor));
  EXPECT_EQ(DualSimplex(state).run(monitor, DualSimplex::Start::cold), Outcome::optimal);
  EXPECT_GT(most_parked, 1500);
  EXPECT_EQ(parked(), 0);
  EXPECT_TRUE(state.bounds == state.form.bounds);
}

TEST(SlowWorkingSet, LeavesAnswersProvedAndSolvesResumable) {
  for (int seed = 0; seed < 4; ++seed) {
    SCOPED_TRACE(seed);
    Model model = wide_model(seed);
    Solver whole(model);
    const Solution& best = whole.solve();
    ASSERT_EQ(best.status, Status::optimal);
    expect_proved(model, best);

    Solver stopped(model);
    stopped.solve({.presolve = false, .iteration_limit = best.iterations - 30});
    EXPECT_NEAR(stopped.solve().objective, best.objective, 1e-7 * best.objective);

    std::vector<Term> objective;
    for (const Col col : model.columns()) objective.push_back({col, model.cost(col)});
    model.add_row({-kInfinity, 0.999 * best.objective}, objective);
    Solver beaten(model);
    const Solution& refuted = beaten.solve();
    ASSERT_EQ(refuted.status, Status::infeasible);
    expect_proved(model, refuted);
  }
}

}  // namespace
}  // namespace eblow::lp
