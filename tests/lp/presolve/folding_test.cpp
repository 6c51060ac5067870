// Symmetric models: folding them, and crossing over from their optimum to a vertex.

#include "lp/presolve/folding.hpp"

#include <gtest/gtest.h>

#include <cstdint>
#include <optional>
#include <vector>

#include "tests/lp/expectations.hpp"
#include "tests/lp/random_model.hpp"

namespace eblow::lp {
namespace {

constexpr int kCopies = 6;

// Copies of a random model in a ring: some entries reach into the next copy, and shared rows and
// columns tie all of them together.
Model ring_model(int seed) {
  Random random(seed);
  const Model part = random_model(random, {5, 8, 0.4, 0.8, seed % 4 != 0});
  Model model;
  model.set_sense(part.sense());
  model.set_constant(part.constant());
  const auto copy_of = [&](Row row, int copy) {
    return static_cast<Row>(copy % kCopies * part.row_count() + index(row));
  };
  std::vector<Entry> shared_column;
  for (int copy = 0; copy < kCopies; ++copy) {
    for (const Row row : part.rows()) model.add_row(part.bounds(row));
    shared_column.push_back({copy_of(Row{0}, copy), 1});
  }
  const Row shared_row = model.add_row({-kInfinity, 1.0 * random.between(0, 20)});
  model.add_column(random_coefficient(random), {0, 2}, shared_column);
  for (const Col col : part.columns()) {
    const int reaching = random.below(4);
    for (int copy = 0; copy < kCopies; ++copy) {
      std::vector<Entry> entries{{shared_row, index(col) % 2 * 1.0}};
      for (const Entry& entry : part.entries(col)) {
        const int shift = std::ssize(entries) == reaching ? 1 : 0;
        entries.push_back({copy_of(entry.row, copy + shift), entry.value});
      }
      model.add_column(part.cost(col), part.bounds(col), entries);
    }
  }
  return model;
}

TEST(Folding, LeavesOneCopy) {
  Monitor monitor(kNoLimits);
  for (int seed = 0; seed < 20; ++seed) {
    const std::optional<Folding> folding = fold(to_program(ring_model(seed)), monitor);
    EXPECT_TRUE(folding && folding->program.row_count() <= 5 + 1 &&
                folding->program.column_count() <= 8 + 1)
        << seed;
  }
}

TEST(Folding, OneChangedCostBreaksTheSymmetry) {
  Monitor monitor(kNoLimits);
  Model model = ring_model(1);
  model.set_cost(Col{1}, 0.123);
  EXPECT_FALSE(fold(to_program(model), monitor));
}

TEST(Folding, EndsAtAnOptimalVertexOfTheWholeModel) {
  int optimal = 0;
  for (int seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(seed);
    const Model model = ring_model(seed);
    Solver solver(model);
    const Solution solution = solver.solve();
    expect_proved(model, solution);
    if (solution.status != Status::optimal) continue;
    ++optimal;
    Solver restarted(model);
    restarted.set_basis(solver.basis());
    EXPECT_EQ(restarted.solve().iterations, 0);
  }
  EXPECT_GT(optimal, 50);
}

TEST(Folding, ResumesAfterAStopAtAnyPivot) {
  for (int seed = 0; seed < 10; ++seed) {
    const Model model = ring_model(seed);
    const std::int64_t pivots = Solver(model).solve().iterations;
    for (std::int64_t limit = 0; limit < pivots; ++limit) {
      SCOPED_TRACE(testing::Message() << seed << " after " << limit);
      Solver solver(model);
      EXPECT_LE(solver.solve({.iteration_limit = limit}).iterations, limit);
      expect_proved(model, solver.solve());
    }
  }
}

}  // namespace
}  // namespace eblow::lp
