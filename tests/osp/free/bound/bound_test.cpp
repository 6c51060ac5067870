#include <gtest/gtest.h>

#include <algorithm>
#include <optional>

#include "osp/free/bound/area_lp.hpp"
#include "osp/free/bound/area_relaxation.hpp"
#include "osp/free/bound/exhaustive.hpp"
#include "osp/free/bound/line_shares.hpp"
#include "osp/free/free_planner.hpp"
#include "osp/free/pair/sequence_pair.hpp"
#include "tests/support/legality.hpp"
#include "tests/support/random_table.hpp"

namespace eblow::osp::free {
namespace {

using namespace testing;

Table tiny_table(int seed, int candidates) {
  Table table = random_table(seed, {.candidates = candidates,
                                    .rows = false,
                                    .stencil_width = 20 + seed % 11,
                                    .stencil_height = 20 + seed % 7,
                                    .required_share = seed % 3 == 0 ? 0.4 : 0});
  for (Character& character : table.characters) {
    if (seed % 2 == 0)
      character.box.left = character.box.right = std::min(character.box.left, character.box.right);
  }
  return table;
}

// Every legal placement has a sequence pair.
std::optional<Shots> fewest_shots_of_all_pairs(const Problem& problem) {
  const Blocks blocks =
      single_blocks(problem, problem.items().to_vector(), summed_profits(problem));
  PairPacker packer(blocks, problem.stencil());
  SequencePair pair{blocks.ids().to_vector(), blocks.ids().to_vector()};
  Corners corners;
  std::optional<Shots> fewest;
  do {
    do {
      packer.pack(pair, corners);
      Arrangement placed;
      for (const BlockId id : blocks.ids()) {
        if (corners[id]) placed.push_back(blocks[id].members.front());
      }
      if (problem.places_all_required(placed) && (!fewest || problem.shots(placed) < *fewest)) {
        fewest = problem.shots(placed);
      }
    } while (std::ranges::next_permutation(pair.second).found);
  } while (std::ranges::next_permutation(pair.first).found);
  return fewest;
}

Table equal_boxes(int count, const Box& box, Size stencil, Use use = Use::optional) {
  Table table{.stencil = stencil, .regions = {"1"}};
  for (int i = 0; i < count; ++i) {
    table.characters.push_back({std::to_string(i), box, Shots{2}, {1}, use});
  }
  return table;
}

Shots area_bound(const Table& table) {
  const Problem problem(table, *table.stencil);
  const Options options;
  Search search(problem, options);
  bound_free(search);
  return search.lower_bound();
}

TEST(Exhaustive, MatchesTheBestOfAllSequencePairs) {
  for (int seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    const Table table = tiny_table(seed, seed < 6 ? 5 : 4);
    const Problem problem(table, *table.stencil);
    const Options options;
    Search search(problem, options);
    search_exhaustively(search, 1e9);
    const std::optional<Shots> fewest = fewest_shots_of_all_pairs(problem);
    ASSERT_EQ(search.impossibility().has_value(), !fewest);
    if (!fewest) continue;
    EXPECT_TRUE(is_legal(problem, search.best().value()));
    EXPECT_EQ(search.best_shots(), *fewest);
    EXPECT_EQ(search.lower_bound(), *fewest);
  }
}

TEST(AreaBound, NeverExceedsTheOptimumOfATinyTable) {
  int tight = 0;
  for (int seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE(seed);
    const Table table = tiny_table(seed, 3 + seed % 5);
    const Problem problem(table, *table.stencil);
    const Options options;
    Search exact(problem, options);
    search_exhaustively(exact, 1e9);
    if (!exact.best()) continue;
    Search bounded(problem, options);
    bound_free(bounded);
    EXPECT_FALSE(bounded.impossibility());
    EXPECT_LE(bounded.lower_bound(), exact.best_shots());
    tight += bounded.lower_bound() == exact.best_shots() ? 1 : 0;
  }
  EXPECT_GT(tight, 50);
}

TEST(LineShares, AddUpToAtMostOneInEveryLegalRow) {
  for (int seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    Table table = tiny_table(seed, 6);
    const Problem problem(table, {units(25 + seed % 40), units(20)});
    Random random(seed);
    IndexedVector<Item, double> weights(problem.size());
    for (double& weight : weights) weight = random.below(3) * random.uniform();
    const IndexedVector<Item, double> shares = LineShares(problem, Axis::x).heaviest(weights);

    std::vector<Item> row = problem.items().to_vector();
    for (int attempt = 0; attempt < 40; ++attempt) {
      random.shuffle(row);
      Length end;
      Length blank;
      double sum = 0;
      for (const Item item : row) {
        end += problem.box(item).width - std::min(blank, problem.box(item).left);
        blank = problem.box(item).right;
        if (end <= problem.stencil().width) sum += shares[item];
      }
      ASSERT_LE(sum, 1 + 1e-12);
    }
  }
}

TEST(AreaBound, CountsWholeLinesAndTheBorder) {
  // Cores of 8 would fit 45 / 8 = 5.6 times a side, and do fit (45 - 2) / 8 = 5.4 times: so 25.
  const Box box{units(10), units(10), units(2), units(2), units(2), units(2)};
  EXPECT_EQ(area_bound(equal_boxes(40, box, {units(45), units(45)})), Shots{2 * 40 - 25});
}

TEST(AreaBound, ChargesForBlanksWithoutAMatch) {
  const Box box{units(10), units(10), units(6), units(0), units(0), units(6)};
  EXPECT_EQ(area_bound(equal_boxes(60, box, {units(50), units(50)})), Shots{2 * 60 - 25});
}

TEST(AreaBound, SaysByHowMuchTheRequiredItemsAreTooMany) {
  const Table table = equal_boxes(5, {units(10), units(10)}, {units(25), units(25)}, Use::always);
  const Problem problem(table, *table.stencil);
  const Options options;
  Search search(problem, options);
  bound_free(search);
  EXPECT_EQ(search.impossibility(), "they need at least 25% more area than the stencil has");
}

TEST(AreaLp, GroupsOfItemsReachTheOptimumOfTheWholeModel) {
  for (int seed = 0; seed < 10; ++seed) {
    SCOPED_TRACE(seed);
    const Table table = random_table(
        seed, {.candidates = 300, .regions = 1 + seed, .rows = false, .required_share = 0.05});
    const Problem problem(table, *table.stencil);
    Random random(seed);
    const auto knapsack = [&] {
      Knapsack drawn{PerItem(problem.size())};
      for (double& area : drawn.areas) area = (1 + random.uniform()) / 200;
      return drawn;
    };
    AreaLp grouped(problem, knapsack(), 0);
    for (int rows = 1; rows <= 3; ++rows, grouped.add(knapsack())) {
      const double optimum = lp::Solver(grouped.whole_model()).solve().objective;
      const double bound = grouped.solve({}).bound;
      EXPECT_LE(bound, optimum);
      EXPECT_NEAR(bound, optimum, 1e-5 * optimum);
    }
  }
}

TEST(AreaPrices, WeighTheOtherRegionsWhereTheSlowestCanGainNoMore) {
  Table table = random_table(1, {.candidates = 100, .regions = 2, .rows = false});
  for (const CharId id : table.characters.ids()) {
    if (index(id) >= 5) table.characters[id].repeats[0] = 0;
  }
  const Shots other_region = Problem(table, *table.stencil).vsb_shots()[1];
  table.characters.push_back(
      {"uncovered", {units(1), units(1)}, Shots{1}, {other_region.count() * 8 / 10, 0}});
  const Problem problem(table, {units(100), units(100)});
  const Options options;
  Search search(problem, options);
  const Shots floor = search.lower_bound();
  bound_free(search);
  ASSERT_EQ(search.lower_bound(), floor);
  EXPECT_GT(price_area(search, 0.96).region_weights[1], 0.01);
}

TEST(AreaBound, IsTheOptimumOfItsModel) {
  const Table table = random_table(1, {.candidates = 100, .rows = false});
  lp::Solver solver(area_model(Problem(table, *table.stencil)));
  EXPECT_NEAR(solver.solve().objective + 0.5, area_bound(table).to_double(), 0.501);
}

}  // namespace
}  // namespace eblow::osp::free
