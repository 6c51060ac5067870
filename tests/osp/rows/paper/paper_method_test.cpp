#include <gtest/gtest.h>

#include <map>
#include <numeric>
#include <set>

#include "osp/model/synthetic.hpp"
#include "osp/planner.hpp"
#include "osp/rows/core/insertion.hpp"
#include "osp/rows/paper/assignment.hpp"
#include "osp/rows/paper/integer_ending.hpp"
#include "osp/rows/paper/post_steps.hpp"
#include "osp/rows/paper/successive_rounding.hpp"
#include "tests/support/random_table.hpp"

namespace eblow::osp::testing {
namespace {

using rows::StencilRows;

// Shaped like the paper's 1M tables.
Table paper_like_table(int seed) {
  return synthetic_table(
      {.stencil = {units(850 + 50 * seed), units(1000)}, .seed = static_cast<std::uint64_t>(seed)});
}

Shots shots_by(Method method, const Table& table) {
  return plan_stencil(table, {.method = method, .threads = 1}).plan->shots;
}

TEST(SlowPaperRows, RanksAsInThePaper) {
  std::map<Method, Shots> total;
  for (int seed = 0; seed < 4; ++seed) {
    for (const Method method : {Method::eblow, Method::yuan, Method::greedy}) {
      total[method] += shots_by(method, paper_like_table(seed));
    }
  }
  EXPECT_LT(total[Method::eblow].count(), total[Method::yuan].count());
  EXPECT_LT(total[Method::yuan].count(), total[Method::greedy].count());
}

TEST(SlowPaperRows, BeatsInsertionAlone) {
  for (int seed = 0; seed < 3; ++seed) {
    SCOPED_TRACE(seed);
    const Table table = paper_like_table(seed);
    const Problem problem(table, *table.stencil);
    const Options options;
    Search search(problem, options);
    StencilRows matched(problem, rows::RowFrame(problem));
    StencilRows greedy = matched;
    insert_by_matching(search, matched);
    insert_greedily(greedy, rows::rank_by_density(problem, summed_profits(problem)),
                    rows::Joints::all, search.deadline());
    EXPECT_LT(shots_by(Method::eblow, table).to_double(),
              0.95 * std::min(matched.shots(), greedy.shots()).to_double());
  }
}

TEST(SlowPaperRows, WarmRoundsTakeAtMostTwoFifthsOfTheColdPivots) {
  for (int seed = 0; seed < 2; ++seed) {
    SCOPED_TRACE(seed);
    const Table table = paper_like_table(seed);
    const Problem problem(table, *table.stencil);
    const Options options;
    Search search(problem, options);
    std::int64_t warm = 0;
    std::int64_t cold = 0;
    round_successively(search, StencilRows(problem, rows::RowFrame(problem)),
                       rows::kOpenItemsPerRow,
                       [&](const lp::Model& model, const lp::Solution& solution) {
                         lp::Solver fresh(model);
                         const lp::Solution& from_scratch = fresh.solve();
                         EXPECT_NEAR(solution.objective / from_scratch.objective, 1, 1e-6);
                         warm += solution.iterations;
                         cold += from_scratch.iterations;
                       });
    EXPECT_GT(warm, 0);
    EXPECT_LE(5 * warm, 2 * cold);
  }
}

// A row of 20 holds three items of 2. The 14 that are left are best filled by 7 + 7, and not by the
// densest.
TEST(PaperRows, TheIntegerProgramFillsWhatRoundingWouldWaste) {
  Table table{.stencil = Size{units(20), units(1)}, .regions = {"1"}};
  for (const auto& [width, shots] : {std::pair{2, 2}, {2, 2}, {2, 2}, {8, 91}, {7, 71}, {7, 71}}) {
    table.characters.push_back({.name = std::to_string(table.characters.size()),
                                .box = {.width = units(width), .height = units(1)},
                                .vsb_shots = Shots(shots),
                                .repeats = {1}});
  }
  // Their best joints differ: the last one shares a blank with the row's second item.
  table.characters[CharId{1}].box.right = units(1);
  table.characters[CharId{5}].box = {.width = units(8), .height = units(1), .left = units(1)};
  const Problem problem(table, *table.stencil);
  const Options options;
  Search search(problem, options);
  StencilRows row(problem, rows::RowFrame(problem));
  row.assign(rows::StencilRow{0}, std::array{Item{0}, Item{1}, Item{2}});
  fill_by_integer_program(search, row);
  EXPECT_TRUE(row.holds(Item{4}) && row.holds(Item{5}));
  EXPECT_EQ(row.room(rows::StencilRow{0}), Length{});
}

TEST(PaperRows, ThePostStepsLeaveNothingThatFits) {
  for (int seed = 0; seed < 30; ++seed) {
    SCOPED_TRACE(seed);
    const Table table = random_table(seed, {.candidates = 60, .regions = 1 + seed % 5});
    const Problem problem(table, *table.stencil);
    const Options options;
    Search search(problem, options);
    StencilRows stencil(problem, rows::RowFrame(problem));
    insert_greedily(stencil, problem.items().to_vector(), rows::Joints::row_ends,
                    search.deadline());
    const Shots arbitrary = stencil.shots();
    swap_for_better(search, stencil);
    EXPECT_LT(stencil.shots(), arbitrary);
    insert_by_matching(search, stencil);
    ASSERT_TRUE(stencil.fits());
    for (const Item item : problem.items()) {
      for (const rows::StencilRow row : stencil.ids()) {
        EXPECT_TRUE(stencil.holds(item) || !fitting_insertion(stencil, row, item));
      }
    }
  }
}

TEST(CheapestMatching, MatchesBruteForce) {
  for (int seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const int places = random.between(1, 6);
    std::vector costs(random.between(1, places), std::vector<double>(places));
    for (std::vector<double>& line : costs) {
      for (double& cost : line) cost = random.between(-9, 9);
    }
    const auto total = [&](const std::vector<int>& place_of) {
      double sum = 0;
      for (std::size_t seeker = 0; seeker < costs.size(); ++seeker) {
        sum += costs[seeker][place_of[seeker]];
      }
      return sum;
    };
    std::vector<int> order(places);
    std::iota(order.begin(), order.end(), 0);
    double least = total(order);
    while (std::next_permutation(order.begin(), order.end())) least = std::min(least, total(order));

    const std::vector<int> matched = rows::cheapest_matching(costs);
    EXPECT_EQ(std::set(matched.begin(), matched.end()).size(), costs.size());
    EXPECT_EQ(total(matched), least);
  }
}

}  // namespace
}  // namespace eblow::osp::testing
