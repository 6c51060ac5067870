#include "osp/placement/hole_filler.hpp"

#include <gtest/gtest.h>

#include "tests/support/legality.hpp"
#include "tests/support/random_table.hpp"

namespace eblow::osp::testing {
namespace {

Problem random_problem(int seed) {
  const Table table = random_table(seed, {.candidates = 60,
                                          .rows = false,
                                          .stencil_width = 70,
                                          .stencil_height = 60,
                                          .min_size = 2 + seed % 9,
                                          .blank_share = 0.33 * (seed % 4)});
  return {table, *table.stencil};
}

Arrangement filled_by_trial(const Problem& problem, Arrangement arrangement) {
  for (const Item item : problem.items()) {
    if (const auto place = lowest_place_by_trial(problem, arrangement, item)) {
      arrangement.push_back(*place);
    }
  }
  return arrangement;
}

TEST(HoleFiller, FindsTheLowestThenLeftmostPlace) {
  for (int seed = 0; seed < 24; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = random_problem(seed);
    EXPECT_EQ(fill_holes(problem, {}, problem.items().to_vector(), Deadline({})),
              filled_by_trial(problem, {}));
  }
}

TEST(HoleFiller, FillsTheHolesBetweenScatteredBoxes) {
  for (int seed = 0; seed < 24; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = random_problem(seed);
    Random random(seed);
    Arrangement scattered;
    for (int attempt = 0; attempt < 30; ++attempt) {
      const Placed placed{Item{random.below(problem.size())}, units(random.below(70)),
                          units(random.below(60))};
      if (may_join(problem, scattered, placed)) scattered.push_back(placed);
    }
    EXPECT_EQ(with_holes_filled(problem, scattered, problem.items().to_vector(), Deadline({})),
              filled_by_trial(problem, scattered));
  }
}

}  // namespace
}  // namespace eblow::osp::testing
