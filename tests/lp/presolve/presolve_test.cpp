// The solver would mend a wrong postsolve without a word, so these tests go beneath it.

#include "lp/presolve/presolve.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <functional>

#include "lp/core/certificate.hpp"
#include "lp/core/optimality.hpp"
#include "lp/presolve/rules.hpp"
#include "lp/simplex/simplex.hpp"
#include "tests/lp/expectations.hpp"
#include "tests/lp/random_model.hpp"

namespace eblow::lp {
namespace {

// Sparse, with a parallel row, a parallel column, and a row that may be forcing.
Model reducible_model(int seed) {
  Random random(seed);
  Model model = random_model(random, {8, 12, 0.15 + 0.1 * (seed % 3), 0.55, seed % 5 != 0});
  const auto col = static_cast<Col>(random.below(12));
  const auto row = static_cast<Row>(random.below(8));
  const double ratio = random_coefficient(random);

  std::vector<Entry> entries;
  for (const Entry& entry : model.entries(col)) entries.push_back({entry.row, ratio * entry.value});
  model.add_column(ratio * model.cost(col) + random.between(-1, 1), random_bounds(random, 0, 0.6),
                   entries);

  std::vector<Term> terms;
  for (const Col j : model.columns()) {
    for (const Entry& entry : model.entries(j)) {
      if (entry.row == row) terms.push_back({j, ratio * entry.value});
    }
  }
  const Bounds bounds = model.bounds(row);
  model.add_row(scaled({bounds.lower + random.between(-1, 1), bounds.upper + 1}, ratio), terms);

  const double least = model.bounds(Col{0}).lower - 2 * model.bounds(Col{1}).upper;
  if (seed % 3 == 0 && least > -kInfinity) {
    model.add_row(scaled({-kInfinity, least}, ratio), {{Col{0}, ratio}, {Col{1}, -2 * ratio}});
  }
  return model;
}

// The restored point must be optimal, and the restored basis must need no pivot. A restored ray
// must prove its case.
void expect_postsolve_is_optimal(const Model& model, const Presolved& presolved) {
  Monitor monitor(kNoLimits);
  const Program& reduced = presolved.reduced.program;
  Simplex simplex(reduced, no_scaling(reduced));
  const Status status = simplex.solve(Algorithm::dual, {}, monitor);
  Solver whole(model);
  ASSERT_EQ(status, whole.solve({.presolve = false}).status);
  const Program program = to_program(model);
  if (status == Status::infeasible) {
    const auto ray =
        presolved.stack.undo_farkas_ray(program, presolved.reduced, simplex.farkas_ray());
    EXPECT_NE(check_farkas_ray(program, ray), Proof::none);
  }
  if (status != Status::optimal) return;

  BasicSolution small{{}, simplex.basis()};
  simplex.read_point(small.point);
  const BasicSolution restored = presolved.stack.undo(program, presolved.reduced, small);
  Solution solution;
  solution.status = status;
  evaluate(program, restored.point, solution);
  expect_proved(model, solution);
  EXPECT_EQ(std::ranges::count(restored.basis.columns, BasisStatus::basic) +
                std::ranges::count(restored.basis.rows, BasisStatus::basic),
            model.row_count());
  whole.set_basis(restored.basis);
  EXPECT_EQ(whole.solve().iterations, 0);
}

void expect_rule_is_sound(const std::function<void(Reducer&)>& rule) {
  int applied = 0;
  for (int seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    const Model model = reducible_model(seed);
    Monitor monitor(kNoLimits);
    Workspace work(to_program(model));
    PostsolveStack stack;
    Reducer reducer{work, stack, monitor};
    rule(reducer);
    if (work.lines_left() == model.row_count() + model.column_count()) continue;
    ++applied;
    ASSERT_NO_FATAL_FAILURE(expect_postsolve_is_optimal(model, {work.extract(), stack}));
  }
  EXPECT_GT(applied, 40);
}

void expect_row_rule_is_sound(const std::function<bool(const Workspace&, Row)>& is_wanted) {
  expect_rule_is_sound([&](Reducer& reducer) {
    for (const Row row : reducer.work.rows()) {
      if (is_wanted(reducer.work, row)) reduce_row(reducer, row);
    }
  });
}

TEST(Presolve, EmptyAndSingletonRows) {
  expect_row_rule_is_sound([](const Workspace& work, Row row) { return work.length(row) <= 1; });
}

TEST(Presolve, RedundantAndForcingRows) {
  expect_row_rule_is_sound([](const Workspace& work, Row row) {
    return work.length(row) > 1 && !is_fixed(work.bounds(row));
  });
}

TEST(Presolve, DoubletonEquations) {
  expect_row_rule_is_sound([](const Workspace& work, Row row) {
    return work.length(row) == 2 && is_fixed(work.bounds(row));
  });
}

TEST(Presolve, FixedAndUnhinderedColumns) {
  expect_rule_is_sound([](Reducer& reducer) {
    for (const Col col : reducer.work.columns()) reduce_column(reducer, col);
  });
}

TEST(Presolve, DominatedColumns) { expect_rule_is_sound(remove_dominated_columns); }
TEST(Presolve, ImpliedFreeColumns) { expect_rule_is_sound(substitute_implied_free_columns); }
TEST(Presolve, SlackColumns) { expect_rule_is_sound(turn_singletons_into_slacks); }
TEST(Presolve, ParallelRows) { expect_rule_is_sound(merge_parallel_rows); }
TEST(Presolve, ParallelColumns) { expect_rule_is_sound(merge_parallel_columns); }

TEST(Presolve, AllRulesTogether) {
  for (int seed = 0; seed < 3000; ++seed) {
    SCOPED_TRACE(seed);
    const Model model = reducible_model(seed);
    Monitor monitor(kNoLimits);
    const std::optional<Presolved> presolved = presolve(to_program(model), monitor);
    if (presolved) {
      ASSERT_NO_FATAL_FAILURE(expect_postsolve_is_optimal(model, *presolved));
    }
  }
}

}  // namespace
}  // namespace eblow::lp
