#include "osp/search/problem.hpp"

#include <gtest/gtest.h>

#include "tests/support/random_table.hpp"

namespace eblow::osp::testing {
namespace {

TEST(Problem, HoldsOnlyChoosableCharacters) {
  Table table = random_table(1, {.candidates = 5});
  table.characters[CharId{0}].use = Use::never;
  table.characters[CharId{1}].vsb_shots = Shots{1};
  table.characters[CharId{2}].box.height = units(1000);
  table.characters[CharId{3}].vsb_shots = Shots{1};
  table.characters[CharId{3}].use = Use::always;

  const Problem problem(table, *table.stencil);
  ASSERT_EQ(problem.size(), 2U);
  EXPECT_EQ(problem.origin(Item{0}), CharId{3});
  EXPECT_TRUE(problem.is_rows());
  EXPECT_EQ(rank_items(problem, summed_profits(problem)), (std::vector{Item{0}, Item{1}}));
}

}  // namespace
}  // namespace eblow::osp::testing
