#include <gtest/gtest.h>

#include <map>

#include "osp/model/check.hpp"
#include "osp/planner.hpp"
#include "osp/rows/core/stencil_rows.hpp"
#include "osp/rows/row_planner.hpp"
#include "tests/osp/rows/brute_force.hpp"
#include "tests/support/random_table.hpp"

namespace eblow::osp::testing {
namespace {

constexpr std::array kMethods{Method::greedy, Method::yuan, Method::eblow, Method::best};

Table tiny_table(int seed, int candidates) {
  return random_table(seed, {.candidates = candidates,
                             .regions = 1 + seed % 4,
                             .stencil_width = 15 + seed % 37,
                             .stencil_height = 15 + seed % 29,
                             .max_size = 12 + seed % 13,
                             .blank_share = (seed % 11) / 10.0,
                             .required_share = seed % 5 == 0 ? 0.3 : 0});
}

void expect_proved_optimum(const Table& table) {
  const Problem problem(table, *table.stencil);
  const bool all_fit_alone = std::ranges::all_of(problem.items().to_vector(), [&](Item item) {
    return problem.box(item).fits(problem.stencil());
  });
  const std::optional<Shots> optimum = all_fit_alone ? brute_force_optimum(problem) : std::nullopt;
  const Result result = plan_stencil(table, {.threads = 1});
  ASSERT_EQ(result.plan.has_value(), optimum.has_value());
  if (!optimum) {
    EXPECT_TRUE(result.proved_impossible);
    return;
  }
  EXPECT_EQ(result.plan->shots, *optimum);
  EXPECT_EQ(result.plan->lower_bound, *optimum);
  EXPECT_EQ(result.plan->status, PlanStatus::optimal);
}

TEST(SlowBestRows, ProvesTheOptimumOfThousandsOfTinyTables) {
  for (int seed = 0; seed < 3000; ++seed) {
    SCOPED_TRACE(seed);
    expect_proved_optimum(tiny_table(seed, 1 + seed % 8));
  }
}

TEST(BestRows, ProvesTheOptimumOfTwelveCandidates) {
  for (int seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    expect_proved_optimum(tiny_table(seed, 12));
  }
}

TEST(RowMethods, AreLegalAndBoundedOnRandomTables) {
  for (int seed = 0; seed < 24; ++seed) {
    SCOPED_TRACE(seed);
    const Table table = random_table(seed, {.candidates = 20 + 8 * seed,
                                            .regions = 1 + seed % 16,
                                            .stencil_width = 50 + 37 * (seed % 7),
                                            .stencil_height = 150,
                                            .max_size = seed % 2 == 0 ? 20 : 60,
                                            .blank_share = (seed % 3) / 2.0,
                                            .required_share = seed % 4 == 0 ? 0.05 : 0});
    std::vector<Plan> plans;
    for (const Method method : kMethods) {
      const Result result = plan_stencil(table, {.method = method, .threads = 1, .effort = 0.05});
      ASSERT_TRUE(result.plan) << result.failure;
      EXPECT_EQ(check_plan(table, *result.plan), std::vector<std::string>{});
      plans.push_back(*result.plan);
    }
    for (const Plan& plan : plans) {
      EXPECT_LE(plans.back().shots, plan.shots) << plan.method;
      EXPECT_LE(plan.lower_bound, plans.back().lower_bound) << plan.method;
    }
  }
}

TEST(RowMethods, GiveOnePlanForAnyThreadCount) {
  const Table table = random_table(
      7, {.candidates = 200, .regions = 8, .stencil_width = 200, .stencil_height = 100});
  for (const Method method : kMethods) {
    EXPECT_EQ(plan_stencil(table, {.method = method, .threads = 1, .effort = 0.1}).plan,
              plan_stencil(table, {.method = method, .threads = 4, .effort = 0.1}).plan);
  }
}

TEST(RowMethods, PlaceRequiredItemsThatGreedyOrderCannot) {
  // Only 6 + 4 and 6 + 4 fill two rows of 10; by profit, the two 4s would share a row.
  Table table{.stencil = Size{units(10), units(2)}, .regions = {"1"}};
  for (const int width : {4, 4, 6, 6}) {
    table.characters.push_back({.name = std::to_string(table.characters.size()),
                                .box = {.width = units(width), .height = units(1)},
                                .vsb_shots = Shots(20 - width),
                                .repeats = {1},
                                .use = Use::always});
  }
  for (const Method method : kMethods) {
    const Result result = plan_stencil(table, {.method = method});
    ASSERT_TRUE(result.plan);
    EXPECT_EQ(result.plan->placements.size(), 4U);
  }

  table.characters[CharId{0}].box.width = units(7);
  const Result refusal = plan_stencil(table);
  EXPECT_TRUE(refusal.proved_impossible);
  EXPECT_NE(refusal.failure.find("at least 3 more row length"), std::string::npos)
      << refusal.failure;
}

TEST(RowMethods, KeepALegalPlanWhenInterruptedInAnyPhase) {
  const Table table = random_table(
      3, {.candidates = 300, .regions = 10, .stencil_width = 200, .stencil_height = 150});
  const Problem problem(table, *table.stencil);
  const std::map<Method, std::vector<std::string>> phases{
      {Method::best, {"bound", "dive", "balance", "pack", "anneal"}},
      {Method::eblow, {"round", "refine", "fill", "swap", "insert"}}};
  for (const auto& [method, names] : phases) {
    for (const std::string& phase : names) {
      SCOPED_TRACE(phase);
      std::atomic<bool> interrupt = false;
      const Options options{.method = method, .effort = 0.05, .interrupt = &interrupt};
      Search search(problem, options, [&](const Search& state) {
        if (state.phase() == phase) interrupt = true;
      });
      rows::plan_rows(search);
      EXPECT_TRUE(interrupt);
      EXPECT_TRUE(rows::StencilRows(problem, rows::RowFrame(problem), *search.best()).fits());
      EXPECT_LT(search.best_shots(), problem.shots({}));
    }
  }
}

TEST(BestRows, StopsAtTheGapAskedFor) {
  const Table table = random_table(
      3, {.candidates = 300, .regions = 10, .stencil_width = 200, .stencil_height = 150});
  const Plan plan = *plan_stencil(table, {.gap_percent = 5, .time_limit = 600}).plan;
  EXPECT_EQ(plan.status, PlanStatus::finished);
  EXPECT_LE(gap_percent(plan.shots, plan.lower_bound), 5);
}

}  // namespace
}  // namespace eblow::osp::testing
