#include <gtest/gtest.h>

#include <algorithm>

#include "osp/model/check.hpp"
#include "osp/planner.hpp"
#include "tests/support/random_table.hpp"

namespace eblow::osp::testing {
namespace {

// Some characters are required, some barred, some save nothing, and some exceed the stencil.
Table table_with_marks(Random& random) {
  Table table =
      random_table(random.between(0, 1'000'000), {.candidates = random.between(1, 9),
                                                  .rows = random.chance(0.4),
                                                  .stencil_width = random.between(8, 24),
                                                  .stencil_height = random.between(8, 24),
                                                  .min_size = 2,
                                                  .max_size = 10,
                                                  .blank_share = random.chance(0.3) ? 0 : 0.9,
                                                  .required_share = 0.25});
  for (Character& character : table.characters) {
    if (random.chance(0.1)) character.use = Use::never;
    if (random.chance(0.1)) character.vsb_shots = Shots{1};
  }
  return table;
}

// Its placements may overlap, leave the stencil, repeat, or be unknown.
Plan scattered_start(Random& random, const Table& table) {
  Plan start;
  for (int count = random.between(0, 4); count > 0; --count) {
    const auto coordinate = [&] { return units(random.chance(0.4) ? 0 : random.between(-1, 14)); };
    const int number = random.between(0, static_cast<int>(table.characters.size()));
    start.placements.push_back({'c' + std::to_string(number), coordinate(), coordinate()});
  }
  return start;
}

TEST(StartPlan, ValidInputEndsInALegalPlanOrNamesARequiredCharacter) {
  constexpr int kCases = 600;
  int failures = 0;
  for (int seed = 0; seed < kCases; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Table table = table_with_marks(random);
    const Options options{.method = static_cast<Method>(seed % 4),
                          .threads = 1,
                          .effort = 0.0005,
                          .start = scattered_start(random, table),
                          .keep = random.chance(0.8),
                          .time_limit = random.chance(0.1) ? std::optional(0.0) : std::nullopt};
    Result result;
    ASSERT_NO_THROW(result = plan_stencil(table, options));
    if (result.plan) {
      EXPECT_EQ(check_plan(table, *result.plan), std::vector<std::string>{});
      continue;
    }
    ++failures;
    EXPECT_TRUE(std::ranges::any_of(table.characters, [&](const Character& character) {
      return character.use == Use::always &&
             result.failure.find('\'' + character.name + '\'') != std::string::npos;
    })) << result.failure;
  }
  EXPECT_GT(failures, kCases / 20);
  EXPECT_LT(failures, kCases / 2);
}

}  // namespace
}  // namespace eblow::osp::testing
