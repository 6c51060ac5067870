#include "osp/free/free_planner.hpp"

#include <gtest/gtest.h>

#include <array>
#include <atomic>
#include <chrono>

#include "osp/planner.hpp"
#include "tests/support/legality.hpp"
#include "tests/support/random_table.hpp"

namespace eblow::osp::free {
namespace {

using namespace testing;

constexpr std::array kMethods{Method::greedy, Method::yuan, Method::eblow, Method::best};

// From the stencil's point of view: too many, of all sizes, some larger than it.
TableShape awkward_shape(int seed) {
  constexpr std::array kBlankShares{0.0, 0.4, 1.0};
  constexpr std::array kLargestSizes{9, 20, 40, 140};
  return {.candidates = 40 + 37 * (seed % 5),
          .regions = 1 + 5 * (seed % 4),
          .rows = false,
          .stencil_width = 30 + 13 * (seed % 7),
          .stencil_height = 120 - 17 * (seed % 6),
          .max_size = kLargestSizes.at(seed / 3 % 4),
          .blank_share = kBlankShares.at(seed % 3)};
}

Table large_table(double required_share = 0) {
  return random_table(1, {.candidates = 400,
                          .regions = 4,
                          .rows = false,
                          .stencil_width = 200,
                          .stencil_height = 170,
                          .blank_share = 0.5,
                          .required_share = required_share});
}

Plan plan_with(const Table& table, const Options& options) {
  return plan_stencil(table, options).plan.value();
}

TEST(FreePlanner, EveryMethodIsLegalAndNoWorseThanGreedy) {
  for (int seed = 0; seed < 24; ++seed) {
    const Table table = random_table(seed, awkward_shape(seed));
    const Problem problem(table, *table.stencil);
    Shots greedy_shots;
    for (const Method method : kMethods) {
      SCOPED_TRACE(to_string(method) + " on table " + std::to_string(seed));
      const Options options{.method = method, .effort = 0.005};
      Search search(problem, options);
      plan_free(search);
      if (method == Method::greedy) greedy_shots = search.best_shots();
      EXPECT_TRUE(is_legal(problem, search.best().value()));
      EXPECT_LE(search.best_shots(), greedy_shots);
      EXPECT_LE(search.lower_bound(), search.best_shots());
    }
  }
}

TEST(FreePlanner, BlanksFinerThanTheShelvesGridStayLegal) {
  Table table = large_table();
  Random random(1);
  for (Character& character : table.characters) {
    for (Length* length : {&character.box.width, &character.box.height, &character.box.left,
                           &character.box.right, &character.box.bottom, &character.box.top}) {
      *length += Length(random.below(100'000));
    }
  }
  EXPECT_LT(plan_with(table, {.effort = 0.01}).shots,
            plan_with(table, {.method = Method::greedy}).shots);
}

TEST(SlowFreePlanner, BestBeatsThePapersMethods) {
  const Table table = large_table();
  const Shots best = plan_with(table, {.effort = 0.02}).shots;
  for (const Method method : {Method::yuan, Method::eblow}) {
    EXPECT_LT(best, plan_with(table, {.method = method, .effort = 0.02}).shots);
  }
}

TEST(SlowFreePlanner, ThreadsDoNotChangeThePlan) {
  const Table table = large_table();
  for (const Method method : {Method::yuan, Method::eblow, Method::best}) {
    for (const Coupling coupling : {Coupling::tempering, Coupling::selection}) {
      Options options{
          .method = method, .threads = 1, .effort = 0.005, .replicas = 3, .coupling = coupling};
      const Plan alone = plan_with(table, options);
      options.threads = 4;
      EXPECT_EQ(plan_with(table, options), alone) << to_string(method);
    }
  }
}

TEST(FreePlanner, EveryMethodPlacesTheRequiredItems) {
  const Table table = large_table(0.25);
  const Problem problem(table, *table.stencil);
  for (const Method method : kMethods) {
    const Options options{.method = method, .effort = 0.01};
    Search search(problem, options);
    plan_free(search);
    EXPECT_TRUE(search.best() && problem.places_all_required(*search.best())) << to_string(method);
  }
}

TEST(SlowFreePlanner, BestPacksRequiredItemsThatGreedyCannot) {
  Table table = large_table();
  const Problem optional(table, *table.stencil);
  const Options options{.effort = 0.04};
  Search search(optional, options);
  plan_free(search);
  // Nearly as many as fitted when it had the choice.
  Arrangement fitted = search.best().value();
  fitted.resize(fitted.size() * 94 / 100);
  for (const Placed& placed : fitted)
    table.characters[optional.origin(placed.item)].use = Use::always;

  EXPECT_FALSE(plan_stencil(table, {.method = Method::greedy}).plan);
  EXPECT_TRUE(plan_stencil(table, {.effort = 0.1}).plan);
}

// As in a memory: the first region has few characters, and many shots that none covers. So from
// some size on it has them all and is still the slowest.
Table unequal_regions(int seed) {
  Table table = random_table(seed, {.candidates = 500,
                                    .regions = 2 + seed,
                                    .rows = false,
                                    .min_size = 10,
                                    .max_size = 12,
                                    .blank_share = 0.5});
  std::vector<std::int64_t> uncovered(table.regions.size());
  for (const CharId id : table.characters.ids()) {
    Character& character = table.characters[id];
    if (index(id) % 8 != 0) character.repeats.front() = 0;
    uncovered.front() += character.vsb_shots.count() * character.repeats.back();
  }
  uncovered.front() = uncovered.front() * 35 / 100;
  table.characters.push_back({"uncovered", {units(1), units(1)}, Shots{1}, uncovered});
  return table;
}

TEST(SlowFreePlanner, ALargerStencilGivesNoWorsePlan) {
  for (int seed = 0; seed < 3; ++seed) {
    const Table table = unequal_regions(seed);
    const Shots floor = plan_with(table, {.stencil = Size{units(999), units(999)}}).shots;
    std::vector<Shots> curve;
    for (int side = 134; side <= 182 && (curve.empty() || curve.back() > floor); side += 4) {
      curve.push_back(
          plan_with(table, {.stencil = Size{units(side), units(side)}, .effort = 0.04}).shots);
      EXPECT_LE(curve.back().to_double(), 1.003 * std::ranges::min(curve).to_double())
          << "table " << seed << ", side " << side;
    }
    EXPECT_GT(curve.front(), floor);
    EXPECT_EQ(curve.back(), floor);
  }
}

TEST(SlowFreePlanner, BestTempersOnALadderByDefault) {
  LadderReport all;
  Options options{.effort = 0.03};
  options.on_ladder = [&](const LadderReport& ladder) {
    EXPECT_EQ(ladder.rungs, 4);
    all.exchanges_tried += ladder.exchanges_tried;
    all.exchanges_made += ladder.exchanges_made;
  };
  plan_with(large_table(), options);
  EXPECT_GT(all.exchanges_made, all.exchanges_tried * 15 / 100);
  EXPECT_LT(all.exchanges_made, all.exchanges_tried * 40 / 100);
}

TEST(FreePlanner, AStencilThatHoldsEverythingEndsAtOnce) {
  const Options options{.stencil = Size{units(1000), units(1000)}, .time_limit = 1000};
  EXPECT_EQ(plan_with(large_table(), options).status, PlanStatus::optimal);
}

TEST(FreePlanner, BestSearchesUntilTheTimeLimit) {
  const auto began = std::chrono::steady_clock::now();
  const Plan plan = plan_with(large_table(), {.time_limit = 0.2, .began = began});
  EXPECT_EQ(plan.status, PlanStatus::time_limit);
  EXPECT_GE(std::chrono::steady_clock::now() - began, std::chrono::milliseconds(200));
}

TEST(FreePlanner, AnInterruptInAnyPhaseLeavesAPlan) {
  for (const std::string phase : {"bound", "price", "survey", "temper", "fit"}) {
    const Table table = large_table();
    const Problem problem(table, *table.stencil);
    std::atomic<bool> interrupt = false;
    const Options options{.effort = 0.01, .interrupt = &interrupt};
    Search search(problem, options, [&](const Search& running) {
      if (running.phase() == phase) interrupt = true;
    });
    plan_free(search);
    EXPECT_EQ(search.phase(), phase);
    EXPECT_TRUE(is_legal(problem, search.best().value()));
  }
}

}  // namespace
}  // namespace eblow::osp::free
