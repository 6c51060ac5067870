// Deleting rows and columns, changing coefficients, and generating columns.

#include <gtest/gtest.h>

#include <cmath>
#include <vector>

#include "lp/mps.hpp"
#include "tests/lp/expectations.hpp"
#include "tests/lp/random_model.hpp"

namespace eblow::lp {
namespace {

void expect_as_a_new_solver(Solver& solver) {
  const Solution& live = solver.solve();
  const Solution cold = Solver(solver.model()).solve();
  ASSERT_EQ(to_string(live.status), to_string(cold.status));
  expect_proved(solver.model(), live);
  if (cold.status == Status::optimal) {
    EXPECT_NEAR(live.objective, cold.objective, 1e-7 * (1 + std::abs(cold.objective)));
  }
}

TEST(ModelEdits, LeaveTheModelThatWouldHaveBeenBuilt) {
  Model edited;
  for (const char* name : {"a", "b", "c"}) edited.add_row({0, 1.0 * name[0]}, {}, name);
  edited.add_column(1, {}, {{Row{0}, 1}, {Row{1}, 2}}, "x");
  edited.add_column(2, {}, {{Row{1}, 3}}, "y");
  edited.add_column(3, {}, {{Row{1}, 4}, {Row{2}, 5}}, "z");
  edited.set_coefficient(Row{0}, Col{2}, 6);
  edited.set_coefficient(Row{2}, Col{2}, 7);
  edited.set_coefficient(Row{0}, Col{0}, 0);
  edited.delete_rows({Row{1}, Row{1}});
  edited.delete_columns({Col{1}});

  Model built;
  for (const char* name : {"a", "c"}) built.add_row({0, 1.0 * name[0]}, {}, name);
  built.add_column(1, {}, {}, "x");
  built.add_column(3, {}, {{Row{0}, 6}, {Row{1}, 7}}, "z");
  EXPECT_EQ(to_mps(edited), to_mps(built));
  EXPECT_EQ(edited.coefficient(Row{1}, Col{1}), 7);
  EXPECT_EQ(edited.coefficient(Row{1}, Col{0}), 0);
}

TEST(SolverEdits, DeletingWhatTheOptimumDoesNotUseCostsNoPivot) {
  std::size_t deleted = 0;
  for (int seed = 0; seed < 30; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Solver solver(random_model(random, {20, 40, 0.3, 1}));
    const Solution optimum = solver.solve();
    const Basis basis = solver.basis();
    std::vector<Row> idle = solver.model().rows().to_vector();
    std::erase_if(idle, [&](Row row) { return basis.rows[row] != BasisStatus::basic; });
    std::vector<Col> unused = solver.model().columns().to_vector();
    std::erase_if(unused, [&](Col col) {
      return basis.columns[col] == BasisStatus::basic || optimum.values[col] != 0;
    });
    solver.delete_rows(idle);
    solver.delete_columns(unused);
    deleted += idle.size() + unused.size();
    const Solution& again = solver.solve();
    EXPECT_EQ(again.iterations, 0);
    EXPECT_NEAR(again.objective, optimum.objective, 1e-9);
  }
  EXPECT_GT(deleted, 100);
}

TEST(SolverEdits, AnySequenceAnswersAsANewSolver) {
  for (int seed = 0; seed < 20; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Solver solver(random_model(random, {15, 30, 0.3, 0.9}));
    const Model& model = solver.model();
    for (int step = 0; step < 40 && !HasFailure(); ++step) {
      const auto row = static_cast<Row>(random.below(model.row_count()));
      const auto col = static_cast<Col>(random.below(model.column_count()));
      const int kind = random.below(7);
      if (kind == 0 && model.row_count() > 1) solver.delete_rows({row});
      if (kind == 1) solver.delete_columns({col});
      if (kind == 2) solver.set_coefficient(row, col, random.between(-2, 2));
      if (kind == 3) solver.add_row({-20, 20}, random_terms(random, model, 0.3));
      if (kind == 4) solver.set_cost(col, random_coefficient(random));
      if (kind > 4) {
        solver.add_column(random_coefficient(random), random_bounds(random, 1, 0.9),
                          random_entries(random, model, 0.3));
      }
      if (random.chance(0.6)) expect_as_a_new_solver(solver);
    }
  }
}

// Enough columns for the copies of the matrix to outgrow their room, and for a shortlist.
TEST(SolverEdits, GeneratedColumnsGiveTheOptimumOfTheWholeModel) {
  Random random(1);
  Model model;
  for (int i = 0; i < 30; ++i) model.add_column(100, {}, {{model.add_row({1, kInfinity}), 1}});
  Solver solver(model);
  for (int round = 0; round < 600 && !HasFailure(); ++round) {
    std::vector<Entry> entries = random_entries(random, model, 0.1);
    for (Entry& entry : entries) entry.value = std::abs(entry.value);
    solver.add_column(random.between(50, 150) - round / 20.0, {}, entries);
    expect_proved(solver.model(), solver.solve());
  }
  expect_as_a_new_solver(solver);
}

}  // namespace
}  // namespace eblow::lp
