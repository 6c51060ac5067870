// Each part of the simplex method that updates something, against computing it anew.

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "lp/simplex/crash.hpp"
#include "lp/simplex/dual.hpp"
#include "lp/simplex/primal_pricing.hpp"
#include "lp/simplex/state/implied_bounds.hpp"
#include "tests/lp/expectations.hpp"
#include "tests/lp/random_model.hpp"

namespace eblow::lp {
namespace {

State state_of(const Model& model) {
  const Program program = to_program(model);
  return State(StandardForm(program, no_scaling(program)));
}

// From hyper-sparse to dense enough for a dense corner.
State random_state(Random& random, int seed) {
  const int rows = 10 + 7 * (seed % 12);
  return state_of(random_model(random, {rows, 3 * rows, (2.0 + 3 * (seed % 4)) / rows, 1}));
}

struct RandomPivot {
  Col entering{};
  Slot slot{};
  double pivot = 0;
  SparseVector<Slot> column{};
  SparseVector<Row> row_of_inverse{};
};

RandomPivot prepare_pivot(Random& random, State& state) {
  RandomPivot chosen;
  while (std::abs(chosen.pivot) < 0.1) {
    chosen.entering = static_cast<Col>(random.below(state.form.variable_count()));
    if (state.is_basic(chosen.entering)) continue;
    state.inverse.solve_entering(state.form.matrix[chosen.entering], chosen.column);
    for (const auto& [slot, value] : chosen.column) {
      if (std::abs(value) <= std::abs(chosen.pivot)) continue;
      chosen.slot = slot;
      chosen.pivot = value;
    }
  }
  state.inverse.solve_leaving(chosen.slot, chosen.row_of_inverse);
  return chosen;
}

void make_pivot(State& state, const RandomPivot& chosen) {
  state.exchange(chosen.slot, chosen.entering, 0, BasisStatus::at_lower, chosen.pivot);
}

void expect_solves_are_right(Random& random, State& state) {
  const std::size_t size = state.basic.size();
  const auto row = static_cast<Row>(random.below(size));
  const Nonzero<Row> rhs{row, 1};
  SparseVector<Slot> x;
  state.inverse.solve({&rhs, 1}, x);
  IndexedVector<Row, double> product(size, 0.0);
  for (const auto& [slot, value] : x)
    add_multiple(state.form.matrix[state.basic[slot]], value, product);
  for (const Row i : product.ids()) ASSERT_NEAR(product[i], i == row ? 1 : 0, 1e-7);

  std::vector<Nonzero<Slot>> wanted;
  for (const Slot slot : state.basic.ids()) {
    if (random.chance(0.3)) wanted.push_back({slot, value_at(x, slot)});
  }
  std::vector<double> found;
  state.inverse.solve_at({&rhs, 1}, wanted, found);
  for (std::size_t i = 0; i < wanted.size(); ++i) ASSERT_NEAR(found[i], wanted[i].value, 1e-7);

  const Nonzero<Slot> unit{static_cast<Slot>(random.below(size)), 1};
  SparseVector<Row> y;
  state.inverse.solve_transposed({&unit, 1}, y);
  IndexedVector<Row, double> dense(size, 0.0);
  add_multiple<Row>(y, 1, dense);
  for (const Slot slot : state.basic.ids()) {
    ASSERT_NEAR(dot(state.form.matrix[state.basic[slot]], dense), slot == unit.id ? 1 : 0, 1e-7);
  }
}

TEST(BasisInverse, SolvesStayRightThroughUpdatesAndRefactorizations) {
  Monitor monitor(kNoLimits);
  for (int seed = 0; seed < 24; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    State state = random_state(random, seed);
    for (int pivots = 0; pivots < 150; ++pivots) {
      ASSERT_TRUE(pivots % 40 != 0 || state.refactorize(monitor));
      make_pivot(state, prepare_pivot(random, state));
      ASSERT_NO_FATAL_FAILURE(expect_solves_are_right(random, state));
    }
    EXPECT_EQ(state.repairs, 0);
  }
}

TEST(BasisInverse, ReplacesExactlyTheDependentColumns) {
  Monitor monitor(kNoLimits);
  for (const double density : {0.06, 0.2, 0.9}) {
    SCOPED_TRACE(density);
    Random random(1);
    Model model = random_model(random, {40, 0});
    for (int j = 0; j < 37; ++j) {
      std::vector<Entry> entries = random_entries(random, model, density);
      entries.push_back({Row{j}, 50});
      model.add_column(0, {0, 1}, entries);
    }
    for (int j = 0; j < 3; ++j) {
      std::vector<Entry> sum(model.entries(Col{j}).begin(), model.entries(Col{j}).end());
      for (const Entry& entry : model.entries(Col{j + 5})) sum.push_back(entry);
      model.add_column(0, {0, 1}, sum);
    }
    State state = state_of(model);
    IndexedVector<Col, BasisStatus> statuses(40, BasisStatus::basic);
    statuses.resize(80, BasisStatus::at_lower);
    state.set_statuses(statuses);
    ASSERT_TRUE(state.refresh(monitor));
    EXPECT_EQ(state.repairs, 3);
    for (int trial = 0; trial < 40; ++trial) expect_solves_are_right(random, state);
  }
}

TEST(Pricing, PivotRowsMatchPlainInnerProducts) {
  Monitor monitor(kNoLimits);
  for (int seed = 0; seed < 8; ++seed) {
    Random random(seed);
    State state = random_state(random, seed);
    ASSERT_TRUE(state.refresh(monitor));
    for (int pivots = 0; pivots < 60; ++pivots) {
      const RandomPivot chosen = prepare_pivot(random, state);
      SparseVector<Col> pivot_row;
      state.price(chosen.row_of_inverse, pivot_row);
      IndexedVector<Row, double> dense(state.basic.size(), 0.0);
      add_multiple<Row>(chosen.row_of_inverse, 1, dense);
      for (const Col col : state.form.variables()) {
        const bool counts = !state.is_basic(col) && !is_fixed(state.bounds[col]);
        ASSERT_NEAR(value_at(pivot_row, col), counts ? dot(state.form.matrix[col], dense) : 0,
                    1e-9);
      }
      make_pivot(state, chosen);
    }
  }
}

TEST(Pricing, DualEdgeWeightsMatchTheRowsOfTheInverse) {
  for (int seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    State state = random_state(random, seed);
    const Options options{.iteration_limit = 30};
    Monitor monitor(options);
    state.set_statuses(crash_basis(state, false));
    ASSERT_TRUE(state.refresh(monitor));
    compute_edge_weights(state, monitor);
    DualSimplex(state).run(monitor, DualSimplex::Start::cold);
    EXPECT_GT(monitor.iterations(), 0);
    for (const Slot slot : state.basic.ids()) {
      SparseVector<Row> row;
      state.inverse.solve_leaving(slot, row);
      EXPECT_NEAR(state.edge_weight[slot], squared_norm(row), 1e-6 * squared_norm(row));
    }
  }
}

TEST(Pricing, PrimalEdgeWeightsMatchTheProjectedEdges) {
  Monitor monitor(kNoLimits);
  Random random(1);
  State state = random_state(random, 2);
  ASSERT_TRUE(state.refresh(monitor));
  PrimalPricing pricing(state);
  pricing.reset();
  for (int pivots = 0; pivots < 25; ++pivots) {
    const RandomPivot chosen = prepare_pivot(random, state);
    SparseVector<Col> pivot_row;
    state.price(chosen.row_of_inverse, pivot_row);
    pricing.update_weights(chosen.entering, chosen.slot, pivot_row, chosen.column, chosen.pivot);
    make_pivot(state, chosen);
  }
  for (const Col col : state.form.variables()) {
    if (state.direction[col] == 0) continue;
    SparseVector<Slot> edge;
    state.inverse.solve(state.form.matrix[col], edge);
    double length = state.form.is_slack(col) ? 0 : 1;
    for (const auto& [slot, value] : edge) {
      length += state.form.is_slack(state.basic[slot]) ? 0 : value * value;
    }
    EXPECT_NEAR(pricing.weight(col), length, 1e-5 * (1 + length));
  }
}

TEST(DualRatioTest, StopsWhereSortingTheBreakpointsWould) {
  for (int seed = 0; seed < 50; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const int count = 1 + random.below(600);
    Model model;
    SparseVector<Col> pivot_row;
    pivot_row.reset(count);
    for (int j = 0; j < count; ++j) {
      pivot_row.push({model.add_column(random.uniform(), {0, 1}), 1 + random.uniform()});
    }
    const auto ratio = [&](Col col) { return model.cost(col) / value_at(pivot_row, col); };
    std::vector<std::pair<double, Col>> sorted;
    for (const Col col : model.columns()) sorted.emplace_back(ratio(col), col);
    std::ranges::sort(sorted);
    const double excess = 2 * count * random.uniform();
    std::size_t passed = 0;
    for (double slope = excess; passed < sorted.size(); ++passed) {
      slope -= value_at(pivot_row, sorted[passed].second);
      if (slope <= 0) break;
    }

    DualRatioTest test;
    const auto choice = test.choose(state_of(model), pivot_row, excess);
    ASSERT_EQ(choice.has_value(), passed < sorted.size());
    if (!choice) continue;
    EXPECT_EQ(choice->entering, sorted[passed].second);
    EXPECT_EQ(test.flips().size(), passed);
  }
}

TEST(ImpliedBoxes, AreNeverReached) {
  int checked = 0;
  for (int seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Model model = random_model(random, {8, 10, 0.3, 0.6});
    for (const Col col : model.columns()) model.set_cost(col, 0);
    for (const auto& [col, box] : implied_boxes(state_of(model).form)) {
      const bool is_upper = has_lower(model.bounds(col));
      Model pushed = model;
      pushed.set_sense(is_upper ? Sense::maximize : Sense::minimize);
      pushed.set_cost(col, 1);
      Solver solver(pushed);
      const Solution& extreme = solver.solve({.algorithm = Algorithm::primal, .presolve = false});
      ASSERT_EQ(extreme.status, Status::optimal);
      EXPECT_GT(is_upper ? box.upper - extreme.values[col] : extreme.values[col] - box.lower, 1e-4);
      ++checked;
    }
  }
  EXPECT_GT(checked, 50);
}

}  // namespace
}  // namespace eblow::lp
