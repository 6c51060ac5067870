#include <gtest/gtest.h>

#include <deque>

#include "osp/rows/core/exact_order.hpp"
#include "osp/rows/paper/paper_order.hpp"
#include "tests/osp/rows/brute_force.hpp"
#include "tests/support/random_table.hpp"

namespace eblow::osp::rows {
namespace {

using namespace testing;

enum class Blanks { any, lopsided, symmetric };

Problem one_row(int seed, int count, Blanks blanks) {
  // Small boxes have few blank values, and so many ties.
  Table table = random_table(seed, {.candidates = count, .max_size = seed % 2 == 0 ? 8 : 30});
  for (Character& character : table.characters) {
    Box& box = character.box;
    character.use = Use::always;
    if (blanks == Blanks::lopsided && box.left > box.right) std::swap(box.left, box.right);
    if (blanks == Blanks::symmetric) box.left = box.right = std::min(box.left, box.right);
  }
  return {table, *table.stencil};
}

Length shortest_of_all_end_insertions(const Problem& problem, const std::vector<Item>& added) {
  Length shortest = kMaxLength;
  for (unsigned ends = 0; ends < 1U << added.size(); ++ends) {
    std::deque<Item> row;
    for (std::size_t k = 0; k < added.size(); ++k) {
      row.insert((ends >> k & 1) != 0 ? row.begin() : row.end(), added[k]);
    }
    shortest = std::min(shortest, plain_length(problem, std::vector(row.begin(), row.end())));
  }
  return shortest;
}

TEST(ShortestOrder, MatchesAllPermutations) {
  for (int seed = 0; seed < 600; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = one_row(seed, seed % 7, static_cast<Blanks>(seed % 3));
    const std::vector<Item> items = problem.items().to_vector();
    const std::vector<Item> order = shortest_order(problem, items);
    ASSERT_TRUE(std::ranges::is_permutation(order, items));
    ASSERT_EQ(plain_length(problem, order), shortest_of_all_permutations(problem, items));
  }
}

TEST(Theorem1, FallingBlanksAreShortestWhenBlanksAreSymmetric) {
  for (int seed = 0; seed < 120; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = one_row(seed, 1 + seed % 6, Blanks::symmetric);
    const std::vector<Item> order = by_falling_blank(problem, problem.items().to_vector());
    Length formula = problem.box(order.front()).left;
    for (const Item item : order) formula += problem.box(item).width - problem.box(item).left;
    EXPECT_EQ(plain_length(problem, order), formula);
    EXPECT_EQ(shortest_of_all_permutations(problem, order), formula);
  }
}

TEST(Algorithm2, MatchesAllEndInsertionsAtAnyPruningThreshold) {
  for (int seed = 0; seed < 120; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = one_row(seed, 1 + seed % 8, static_cast<Blanks>(seed % 3));
    const std::vector<Item> items = problem.items().to_vector();
    const Length shortest =
        shortest_of_all_end_insertions(problem, by_falling_blank(problem, items));
    for (const int threshold : {1, 20, 1000}) {
      const std::vector<Item> order = refined_order(problem, items, threshold);
      ASSERT_TRUE(std::ranges::is_permutation(order, items));
      EXPECT_EQ(plain_length(problem, order), shortest);
    }
  }
}

TEST(SymmetricBlank, RoundsUpToTheFinestStep) {
  const Box box{.width = units(40), .left = Length(9'100'000), .right = Length(4'400'000)};
  EXPECT_EQ(symmetric_blank(box, Length(100'000)), Length(6'800'000));
}

}  // namespace
}  // namespace eblow::osp::rows
