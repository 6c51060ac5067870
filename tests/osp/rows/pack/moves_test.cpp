#include <gtest/gtest.h>

#include "osp/rows/core/insertion.hpp"
#include "osp/rows/pack/dealing.hpp"
#include "osp/rows/pack/exact_packing.hpp"
#include "osp/rows/pack/packing.hpp"
#include "osp/rows/pack/row_annealing.hpp"
#include "osp/rows/pack/row_moves.hpp"
#include "tests/osp/rows/brute_force.hpp"
#include "tests/support/random_table.hpp"

namespace eblow::osp::rows {
namespace {

using namespace testing;

Problem medium_problem(int seed) {
  const Table table =
      random_table(seed, {.candidates = 40, .stencil_width = 70, .stencil_height = 80});
  return {table, *table.stencil};
}

std::vector<Item> first_items(const Problem& problem, std::size_t count) {
  return IdRange<Item>(std::min(count, problem.size())).to_vector();
}

void expect_matches_recomputation(const StencilRows& rows) {
  bool fits = true;
  for (const StencilRow row : rows.ids()) {
    const Length length = plain_length(rows.problem(), rows[row].items());
    ASSERT_EQ(rows[row].length(), length);
    fits = fits && length <= rows.problem().stencil().width;
    for (int position = 0; position < rows[row].size(); ++position) {
      const Seat seat = rows.seat(rows[row].items()[position]);
      ASSERT_TRUE(seat.row == row && seat.position == position);
    }
  }
  EXPECT_EQ(rows.fits(), fits);
  EXPECT_EQ(rows.region_shots(), rows.problem().region_shots(rows.placed_items()));
}

TEST(Dealing, SeatsEachItemOnce) {
  for (int seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = medium_problem(seed);
    const std::vector<Item> items = first_items(problem, seed);
    const StencilRows rows = deal(problem, RowFrame(problem), items);
    EXPECT_TRUE(std::ranges::is_permutation(rows.placed_items(), items));
    expect_matches_recomputation(rows);
  }
}

TEST(RowMoves, StretchExchangesComeOutAsPredicted) {
  for (int seed = 0; seed < 10; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = medium_problem(seed);
    StencilRows rows = deal(problem, RowFrame(problem), first_items(problem, 30));
    const LengthCost cost{problem.stencil().width, units(5).to_double(), 0.75, 2};
    Random random(seed);
    for (int step = 0; step < 200; ++step) {
      const StencilRow a{random.below(2)};
      const StencilRow b{2 + random.below(2)};
      const double before = cost(rows[a].length()) + cost(rows[b].length());
      const StretchExchange move = best_stretch_exchange(rows[a], random.below(rows[a].size() + 1),
                                                         rows[b], random.below(rows[b].size() + 1),
                                                         random.chance(0.5), cost, lp::kInfinity);
      if (move.change == lp::kInfinity) continue;
      rows.exchange(a, move.from_a, b, move.from_b);
      ASSERT_EQ(rows[a].length(), move.length_a);
      ASSERT_EQ(rows[b].length(), move.length_b);
      ASSERT_NEAR(cost(move.length_a) + cost(move.length_b) - before, move.change, 1);
      expect_matches_recomputation(rows);
    }
  }
}

TEST(RowMoves, ReplacementsTakeTheBestJointAndComeOutAsPredicted) {
  for (int seed = 0; seed < 10; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = medium_problem(seed);
    StencilRows rows = deal(problem, RowFrame(problem), first_items(problem, 20));
    Random random(seed);
    for (int step = 0; step < 200; ++step) {
      std::optional<Item> leaving;
      std::optional<Item> coming;
      for (int draw = 0; draw < 2; ++draw) {
        const Item item{random.below(problem.size())};
        (rows.holds(item) ? leaving : coming) = item;
      }
      const StencilRow row = leaving ? rows.seat(*leaving).row : StencilRow{random.below(4)};
      std::vector<Item> rest = rows[row].items();
      std::erase(rest, leaving);
      Length shortest = coming ? kMaxLength : plain_length(problem, rest);
      for (std::size_t joint = 0; coming && joint <= rest.size(); ++joint) {
        std::vector<Item> with = rest;
        with.insert(with.begin() + joint, *coming);
        shortest = std::min(shortest, plain_length(problem, with));
      }

      const Replacement move = best_replacement(rows, row, leaving, coming);
      apply(rows, {move});
      ASSERT_EQ(move.insertion.length, shortest);
      ASSERT_EQ(rows[row].length(), shortest);
      expect_matches_recomputation(rows);
    }
  }
}

TEST(Eviction, MakesRowsFitAndTheirArrangementReadsBack) {
  for (int seed = 0; seed < 20; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = medium_problem(seed);
    StencilRows rows = deal(problem, RowFrame(problem), problem.items().to_vector());
    evict_overflow(rows, summed_profits(problem));
    ASSERT_TRUE(rows.fits());
    EXPECT_EQ(StencilRows(problem, rows.frame(), rows.arrangement()).placed_items(),
              rows.placed_items());
  }
}

TEST(EveningOut, RecoversAPackingThatIsKnownToExist) {
  const Options options;
  for (int seed = 0; seed < 10; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = medium_problem(seed);
    Search search(problem, options);
    StencilRows known(problem, RowFrame(problem));
    insert_greedily(known, problem.items().to_vector(), Joints::row_ends, search.deadline());
    const StencilRows rows =
        even_out(search, deal(problem, RowFrame(problem), known.placed_items()), 20'000,
                 seed % 2 == 0 ? Wall::soft : Wall::firm);
    EXPECT_TRUE(rows.fits());
    EXPECT_TRUE(std::ranges::is_permutation(rows.placed_items(), known.placed_items()));
  }
}

TEST(Packing, RecoversManyShortRowsThatAreExactlyFull) {
  // Each run of eight widths fills a row of 200 exactly; the stencil is one unit wider.
  constexpr int kRows = 30;
  Table table =
      random_table(1, {.candidates = 8 * kRows, .stencil_width = 201, .stencil_height = kRows});
  Random random(1);
  int room = 0;
  for (const CharId id : table.characters.ids()) {
    if (index(id) % 8 == 0) room = 200;
    const int width = index(id) % 8 == 7 ? room : random.between(15, 28);
    room -= width;
    table.characters[id].box = {.width = units(width), .height = units(1)};
    table.characters[id].use = Use::always;
  }
  const Problem problem(table, *table.stencil);
  const Options options;
  Search search(problem, options);
  const std::vector<Item> items = problem.items().to_vector();
  const StencilRows rows = pack_items(search, RowFrame(problem), items, 100'000);
  EXPECT_TRUE(rows.fits());
  EXPECT_TRUE(std::ranges::is_permutation(rows.placed_items(), items));
  expect_matches_recomputation(rows);
}

TEST(ExactPacking, AgreesWithEnumerationOnEverySubset) {
  for (int seed = 0; seed < 20; ++seed) {
    SCOPED_TRACE(seed);
    const Table table = random_table(seed, {.stencil_width = 30, .stencil_height = 30});
    const Problem problem(table, *table.stencil);
    const std::vector<int> fewest = fewest_rows(problem);
    for (unsigned subset = 1; subset < fewest.size(); ++subset) {
      const PackingVerdict verdict =
          pack_exactly(problem, RowFrame(problem), items_of(subset), 99999);
      const bool possible = fewest[subset] <= plain_row_count(problem);
      ASSERT_EQ(verdict.rows && verdict.rows->fits(), possible);
      ASSERT_EQ(verdict.impossible, !possible);
    }
  }
}

}  // namespace
}  // namespace eblow::osp::rows
