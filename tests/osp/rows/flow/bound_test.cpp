#include <gtest/gtest.h>

#include "osp/rows/flow/bundling.hpp"
#include "osp/rows/flow/dive.hpp"
#include "osp/rows/flow/level_profile.hpp"
#include "osp/rows/flow/relaxation.hpp"
#include "osp/rows/pack/dealing.hpp"
#include "tests/osp/rows/brute_force.hpp"
#include "tests/support/random_table.hpp"

namespace eblow::osp::rows {
namespace {

using namespace testing;

Problem tiny_problem(int seed) {
  const Table table = random_table(seed, {.candidates = 4 + seed % 5,
                                          .regions = 1 + seed % 3,
                                          .stencil_width = 20 + seed % 23,
                                          .stencil_height = 20 + seed % 11});
  return {table, *table.stencil};
}

Problem large_problem(int seed) {
  const Table table = random_table(seed, {.candidates = 150,
                                          .regions = 4,
                                          .stencil_width = 700,
                                          .stencil_height = 300,
                                          .min_size = 60,
                                          .max_size = 90});
  return {table, *table.stencil};
}

TEST(LevelProfile, AdmitsEverySetThatFitsWhateverTheBands) {
  for (int seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = tiny_problem(seed);
    const RowFrame frame(problem);
    const std::vector<int> fewest = fewest_rows(problem);
    const LevelBands bands(problem, 1 + seed % 20);
    for (unsigned subset = 0; subset < fewest.size(); ++subset) {
      if (fewest[subset] > frame.row_count) continue;
      const LevelProfile profile = profile_of(problem, frame, bands, items_of(subset));
      ASSERT_LE(profile.least_length(), frame.total_capacity() + 1e-3);
      ASSERT_LE(profile.count(), frame.most_per_row * frame.row_count);
    }
  }
}

TEST(FlowLp, SpendsWhatTheProfileSaysOfItsOptimum) {
  for (int seed = 0; seed < 10; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = large_problem(seed);
    const RowFrame frame(problem);
    const LevelBands bands(problem, 1 + 7 * seed);
    FlowLp flow(problem, frame, bands, root_choice(problem));
    const lp::Solution& solution = flow.solver().solve();
    ASSERT_EQ(solution.status, lp::Status::optimal);
    LevelProfile profile(bands, frame);
    for (const Item item : problem.items()) {
      profile.add(bands.flow_item(problem.box(item)),
                  solution.values[FlowLp::item_column(index(item))]);
    }
    EXPECT_NEAR(profile.least_length() / frame.total_capacity(), 1, 1e-6);
    EXPECT_NEAR(flow.bound(solution), solution.objective, 1e-3);
  }
}

TEST(FlowLp, BoundHoldsAfterAnyNumberOfPivots) {
  int cut_short = 0;
  for (int seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = tiny_problem(seed);
    const Shots optimum = *brute_force_optimum(problem);
    for (const int pivots : {0, 1, 2, 3, 5, 8, 13, 1000}) {
      FlowLp flow(problem, RowFrame(problem), LevelBands(problem, 100), root_choice(problem));
      const lp::Solution& solution = flow.solver().solve({.iteration_limit = pivots});
      cut_short += solution.status == lp::Status::iteration_limit;
      EXPECT_LE(flow.bound(solution), optimum.to_double());
      EXPECT_GT(flow.bound(solution), -lp::kInfinity);
    }
  }
  EXPECT_GT(cut_short, 100);
}

TEST(FlowLp, BoundHoldsHoweverItemsAreBundled) {
  int restricted = 0;
  for (int seed = 0; seed < 20; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = large_problem(seed);
    const RowFrame frame(problem);
    const LevelBands bands(problem, 1 + seed);
    FlowLp whole(problem, frame, bands, root_choice(problem));
    OpenChoice choice{.bundles = std::vector<std::vector<Item>>(3 + seed)};
    for (const Item item : problem.items()) {
      choice.bundles[index(item) % choice.bundles.size()].push_back(item);
    }
    FlowLp bundled(problem, frame, bands, choice);
    const lp::Solution& solution = bundled.solver().solve();
    ASSERT_EQ(solution.status, lp::Status::optimal);
    EXPECT_NEAR(bundled.bound(solution), whole.bound(solution), 1e-3);
    restricted += solution.objective > whole.solver().solve().objective + 1;
  }
  EXPECT_GT(restricted, 10);
}

TEST(Relaxation, BundlesReachTheBoundOfTheWholeLpSlow) {
  const Table table = random_table(1, {.candidates = kMostItemColumns * 3 / 2,
                                       .regions = 4,
                                       .stencil_width = 9000,
                                       .stencil_height = 9000,
                                       .min_size = 60,
                                       .max_size = 90});
  const Problem problem(table, *table.stencil);
  ASSERT_FALSE(first_choice(problem).bundles.empty());
  const RowFrame frame(problem);
  const Options options;
  Search search(problem, options);
  const std::optional<Relaxation> relaxation = relax(search, frame);
  ASSERT_TRUE(relaxation);
  FlowLp whole(problem, frame, relaxation->bands, root_choice(problem));
  const double optimum = whole.solver().solve().objective;
  EXPECT_LE(relaxation->bound, optimum);
  EXPECT_GE(relaxation->bound, optimum * (1 - 1e-5));
}

TEST(Relaxation, RefinedBandsReachTheBoundOfAllLevels) {
  const Options options;
  for (int seed = 0; seed < 10; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = large_problem(seed);
    const RowFrame frame(problem);
    FlowLp exact(problem, frame, LevelBands(problem, 1).finest(), root_choice(problem));
    Search search(problem, options);
    const std::optional<Relaxation> relaxation = relax(search, frame);
    ASSERT_TRUE(relaxation);
    EXPECT_NEAR(relaxation->bound, exact.solver().solve().objective, 0.05);

    const std::vector<Item> dived = Diver(problem, frame, *relaxation).dive(search, 0);
    EXPECT_LE(profile_of(problem, frame, relaxation->bands, dived).least_length(),
              frame.total_capacity() * (1 + 1e-6));
    EXPECT_GE(std::ranges::max(problem.region_shots(dived)).to_double(), relaxation->bound);
  }
}

}  // namespace
}  // namespace eblow::osp::rows
