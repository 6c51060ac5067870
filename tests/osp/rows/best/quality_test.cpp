#include <gtest/gtest.h>

#include <algorithm>

#include "osp/model/synthetic.hpp"
#include "osp/planner.hpp"
#include "tests/support/random_table.hpp"

namespace eblow::osp::testing {
namespace {

// The first region is like a memory: it repeats a few simple characters so often that it is the
// slowest even once it has them all. On odd seeds their repeats have a long tail.
Table table_with_a_memory(int seed) {
  Table table = synthetic_table({.candidates = 500,
                                 .regions = 8,
                                 .stencil = {units(600), units(600)},
                                 .seed = static_cast<std::uint64_t>(seed),
                                 .repeats = {0, 12}});
  Random random(seed);
  for (const CharId id : table.characters.ids()) {
    Character& character = table.characters[id];
    character.repeats[0] = 0;
    if (index(id) >= 100) continue;
    character.vsb_shots = Shots(random.between(2, 6));
    character.repeats[0] = seed % 2 == 0 ? random.between(100, 400) : 5000 / (1 + index(id));
  }
  return table;
}

TEST(SlowBestRows, ALargerStencilNeverGivesAWorsePlan) {
  for (int seed = 1; seed <= 2; ++seed) {
    SCOPED_TRACE(seed);
    const Table table = table_with_a_memory(seed);
    const Shots floor = *lower_bound(table, {.stencil = Size{units(9000), units(600)}});
    std::vector<Shots> shots;
    for (int width = 720; width <= 770; width += 10) {
      const Size stencil{units(width), units(600)};
      shots.push_back(
          plan_stencil(table, {.stencil = stencil, .threads = 1, .effort = 0.05}).plan->shots);
      EXPECT_LE(shots.back().to_double(), 1.003 * std::ranges::min(shots).to_double()) << width;
    }
    // The sizes span the point at which the memory can gain no more.
    EXPECT_GT(shots.front().count(), floor.count());
    EXPECT_EQ(shots.back().count(), floor.count());
  }
}

TEST(SlowBestRows, ProvesASmallGapOnShortRowsOfCentredPatterns) {
  const Table table = synthetic_table(
      {.stencil = {units(250), units(4000)}, .seed = 5, .blank_shape = BlankShape::centred});
  const Plan plan = *plan_stencil(table, {.threads = 1, .effort = 0.3, .gap_percent = 1.5}).plan;
  EXPECT_LE(gap_percent(plan.shots, plan.lower_bound), 1.5);
}

}  // namespace
}  // namespace eblow::osp::testing
