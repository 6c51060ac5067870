#include "osp/search/tempering.hpp"

#include <gtest/gtest.h>
#include <tbb/task_arena.h>

#include <cmath>

#include "osp/model/threads.hpp"
#include "osp/search/ladder.hpp"
#include "tests/support/random_table.hpp"

namespace eblow::osp {
namespace {

// A walk on the integers, in a bowl around 0 with a dip at every fifth.
struct Walker {
  int position = 400;
  std::int64_t steps_taken = 0;
  std::vector<double> temperatures{};
  std::vector<int> trail{};

  static double height(int at) { return std::abs(at) / 5.0 + (at % 5 == 0 ? 0 : 2); }
  double energy() const { return height(position); }
  void anneal(std::int64_t steps, const Heat& heat, Random& random) {
    temperatures.push_back(heat.temperature);
    trail.push_back(position);
    steps_taken += steps;
    for (std::int64_t step = 0; step < steps; ++step) {
      const int next = position + random.between(-2, 2);
      if (height(next) - energy() <= heat.tolerance(random)) position = next;
    }
  }
  bool operator==(const Walker&) const = default;
};

std::vector<Walker> walk(const Options& options) {
  const Table table = testing::random_table(1, {.candidates = 40});
  const Problem problem(table, *table.stencil);
  Search search(problem, options);
  std::vector<Walker> walkers(4);
  with_threads(options.threads, [&] {
    temper(search, walkers, {.hot = 3, .cold = 0.05, .steps = 20'000, .epoch_steps = 100});
  });
  return walkers;
}

TEST(Tempering, EveryCouplingCrossesBarriersAlikeOnAnyThreads) {
  for (const Coupling coupling :
       {Coupling::tempering, Coupling::independent, Coupling::selection}) {
    const std::vector<Walker> walkers = walk({.threads = 1, .coupling = coupling});
    EXPECT_EQ(std::ranges::min(walkers, {}, &Walker::energy).position, 0);
    EXPECT_TRUE(walkers == walk({.threads = 4, .coupling = coupling}));
    EXPECT_FALSE(walkers == walk({.seed = 2, .threads = 1, .coupling = coupling}));
  }
}

TEST(Tempering, OnlyTemperingReheatsAReplica) {
  const auto only_cools = [](const Walker& walker) {
    return std::ranges::is_sorted(walker.temperatures, std::greater{});
  };
  EXPECT_TRUE(std::ranges::all_of(walk({.coupling = Coupling::independent}), only_cools));
  EXPECT_TRUE(std::ranges::none_of(walk({.coupling = Coupling::tempering}), only_cools));
}

// The energy of a system with so many quadratic wells is about normal, and as large as they are
// many.
LadderReport climb(int wells, double first_ratio) {
  constexpr std::size_t kRungs = 6;
  Ladder ladder(kRungs, first_ratio);
  Random random(wells);
  std::vector<double> energies(kRungs);
  for (int meeting = 0; meeting < 4000; ++meeting) {
    for (std::size_t replica = 0; replica < kRungs; ++replica) {
      const double noise = 2 * (random.uniform() + random.uniform() + random.uniform()) - 3;
      energies[replica] =
          ladder.warmth(ladder.rung_of(replica)) * (wells + noise * std::sqrt(wells));
    }
    ladder.exchange(energies, 1, random);
  }
  return ladder.report();
}

TEST(Ladder, AdaptsUntilAQuarterOfTheExchangesAreMade) {
  for (const int wells : {400, 40'000}) {
    for (const double first_ratio : {1.0001, 1.15}) {
      const LadderReport report = climb(wells, first_ratio);
      EXPECT_NEAR(
          static_cast<double>(report.exchanges_made) / static_cast<double>(report.exchanges_tried),
          0.25, 0.02);
      EXPECT_GT(report.round_trips, 50);
      // For normal energies, a quarter is accepted at 1.63 of their standard deviations.
      EXPECT_NEAR(std::log(report.span) / 5 * std::sqrt(wells), 1.63, 0.6);
    }
  }
}

TEST(Ladder, CountsARoundTripFromTheColdestRungAndBack) {
  Ladder ladder(3, 1.1);
  Random random(1);
  const std::vector<double> equal(3);
  for (int meeting = 0; meeting < 4; ++meeting) ladder.exchange(equal, 1, random);
  EXPECT_EQ(ladder.report().round_trips, 0);
  ladder.exchange(equal, 1, random);
  EXPECT_EQ(ladder.rung_of(0), 0);
  EXPECT_EQ(ladder.report().round_trips, 1);
}

TEST(Replicas, FollowTheThreadsOnlyUnderATimeLimit) {
  const Table table = testing::random_table(1, {.rows = false});
  const Problem problem(table, *table.stencil);
  const auto replicas = [&](int threads, const Options& options) {
    return tbb::task_arena(threads, threads).execute([&] {
      return Search(problem, options).options().replicas;
    });
  };
  EXPECT_EQ(replicas(32, {}), replicas(1, {}));
  EXPECT_EQ(replicas(32, {.time_limit = 1}), 32);
  EXPECT_EQ(replicas(3, {.time_limit = 1}), 6);
  EXPECT_EQ(replicas(32, {.replicas = 5, .time_limit = 1}), 5);
}

TEST(Tempering, EffortScalesTheStepsAndAnInterruptEndsThem) {
  EXPECT_EQ(walk({.effort = 0.5}).front().steps_taken, 10'000);
  const std::atomic<bool> interrupt = true;
  EXPECT_EQ(walk({.interrupt = &interrupt}).front().steps_taken, 0);
}

}  // namespace
}  // namespace eblow::osp
