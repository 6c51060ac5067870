#include "osp/search/tempering.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "osp/model/threads.hpp"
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

TEST(Tempering, EffortScalesTheStepsAndAnInterruptEndsThem) {
  EXPECT_EQ(walk({.effort = 0.5}).front().steps_taken, 10'000);
  const std::atomic<bool> interrupt = true;
  EXPECT_EQ(walk({.interrupt = &interrupt}).front().steps_taken, 0);
}

}  // namespace
}  // namespace eblow::osp
