#include "osp/model/check.hpp"

#include <algorithm>
#include <limits>

#include "osp/model/conflicts.hpp"
#include "osp/model/matching.hpp"
#include "tests/support/random_table.hpp"
#include "tests/support/refusal.hpp"

namespace eblow::osp::testing {
namespace {

using eblow::testing::is_refused;

// The four inequalities of the manual, pair by pair.
bool are_apart(const PlacedBox& i, const PlacedBox& j) {
  return i.x + i.box.width - std::min(i.box.right, j.box.left) <= j.x ||
         j.x + j.box.width - std::min(j.box.right, i.box.left) <= i.x ||
         i.y + i.box.height - std::min(i.box.top, j.box.bottom) <= j.y ||
         j.y + j.box.height - std::min(j.box.top, i.box.bottom) <= i.y;
}

std::vector<std::size_t> in_conflict_by_all_pairs(const std::vector<PlacedBox>& boxes) {
  std::vector<std::size_t> found;
  for (std::size_t i = 0; i < boxes.size(); ++i) {
    const auto clashes = [&](const PlacedBox& other) {
      return &other != &boxes[i] && !are_apart(boxes[i], other);
    };
    if (std::any_of(boxes.begin(), boxes.end(), clashes)) found.push_back(i);
  }
  return found;
}

// Small whole coordinates, so that edges often coincide.
std::vector<PlacedBox> scattered_boxes(int seed) {
  const int count = seed % 13;
  const Table table = random_table(
      seed, {.candidates = count, .rows = false, .min_size = 1, .max_size = 7, .blank_share = 1});
  Random random(seed);
  const int reach = random.between(1, 3 + 2 * count);
  std::vector<PlacedBox> boxes;
  for (const Character& character : table.characters) {
    boxes.push_back(
        {character.box, units(random.between(-reach, reach)), units(random.between(0, reach))});
  }
  return boxes;
}

TEST(Conflicts, MatchTheAllPairsRule) {
  int legal = 0;
  for (int seed = 0; seed < 6000; ++seed) {
    const std::vector<PlacedBox> boxes = scattered_boxes(seed);
    const std::vector<std::size_t> expected = in_conflict_by_all_pairs(boxes);
    ASSERT_EQ(boxes_in_conflict(boxes), expected) << seed;
    const auto pair = find_conflict(boxes);
    ASSERT_EQ(pair.has_value(), !expected.empty()) << seed;
    ASSERT_TRUE(!pair ||
                (pair->first < pair->second && !are_apart(boxes[pair->first], boxes[pair->second])))
        << seed;
    legal += boxes.size() > 3 && expected.empty();
  }
  EXPECT_GT(legal, 100);
}

// Their boxes all overlap, so a check that visits overlapping pairs would take 5e9 steps.
TEST(Conflicts, HeapsOfBoxesAreNoWorstCase) {
  constexpr std::size_t kCount = 100'000;
  const std::vector<PlacedBox> heap(kCount,
                                    PlacedBox{.box = {.width = units(4), .height = units(4)}});
  EXPECT_EQ(boxes_in_conflict(heap).size(), kCount);
}

class CheckPlan : public ::testing::Test {
 protected:
  void expect_fault(const std::string& part) const {
    const std::string faults = ::testing::PrintToString(check_plan(table, plan));
    EXPECT_NE(faults.find(part), std::string::npos) << faults;
  }

  Table table{
      .regions = {"1", "2"},
      .characters = {
          {"a", {units(40), units(40), units(9), units(4), units(5), units(5)}, Shots{71}, {6, 12}},
          {"b",
           {units(40), units(40), units(6), units(10), units(5), units(5)},
           Shots{169},
           {7, 0}},
          {"c", {units(10), units(10)}, Shots{2}, {1, 0}}}};
  Plan plan{.stencil = {units(76), units(40)},
            .shots = Shots{15},
            .lower_bound = Shots{13},
            .vsb_only_shots = Shots{1611},
            .region_shots = {Shots{15}, Shots{12}},
            .placements = {{"a", units(0), units(0)}, {"b", units(36), units(0)}}};
};

TEST_F(CheckPlan, AcceptsATightPlanInAnyUnit) {
  EXPECT_TRUE(check_plan(table, plan).empty());
  EXPECT_TRUE(check_plan(table, in_unit(plan, Unit::nm)).empty());
  EXPECT_EQ(in_unit(in_unit(plan, Unit::mm), Unit::um), plan);
  plan.placements[0].x = Length{1};
  EXPECT_TRUE(is_refused([&] { in_unit(plan, Unit::mm); }, "cannot be held exactly in mm"));
}

TEST_F(CheckPlan, OneTickTooFarIsAFault) {
  plan.placements[1].x -= Length{1};
  expect_fault("'a' at (0, 0) and 'b' at (35.999999, 0) overlap");
  plan.placements[1].x += Length{2};
  expect_fault("'b' leaves the stencil");
  plan.placements[0].y = Length{-1};
  expect_fault("'a' leaves the stencil");
  plan.placements[0].y = Length{std::numeric_limits<std::int64_t>::max()};
  expect_fault("'a' leaves the stencil");
}

TEST_F(CheckPlan, KnowsNamesAndUse) {
  table.characters[CharId{0}].use = Use::never;
  table.characters[CharId{2}].use = Use::always;
  plan.placements.push_back(plan.placements[1]);
  plan.placements.resize(28, {"d"});
  expect_fault("'a' is marked never");
  expect_fault("'c' is marked always");
  expect_fault("'b' is placed twice");
  expect_fault("'d' is not in the table (and likewise 15 more)");
}

TEST_F(CheckPlan, RecomputesEveryFigure) {
  plan.status = PlanStatus::optimal;
  expect_fault("the status is optimal");
  plan.lower_bound = Shots{16};
  expect_fault("the lower bound 16 is above");
  plan.shots = plan.vsb_only_shots = plan.region_shots[1] = Shots{1};
  expect_fault("gives shots as 1, but it is 15");
  expect_fault("gives vsb_only_shots as 1, but it is 1611");
  expect_fault("region '2' as 1, but it is 12");
  plan.region_shots.pop_back();
  expect_fault("for 1 regions");
}

TEST_F(CheckPlan, ValidateNamesWhatBreaksAnInvariant) {
  EXPECT_NO_THROW(validate(table));
  const auto expect_refusal = [&](const std::string& part, const auto& change) {
    Table changed = table;
    change(changed.characters[CharId{1}]);
    EXPECT_TRUE(is_refused([&] { validate(changed); }, part));
  };
  expect_refusal("'a' is repeated", [](Character& c) { c.name = "a"; });
  expect_refusal("not UTF-8", [](Character& c) { c.name = "\xff"; });
  expect_refusal("repeats for 1 regions", [](Character& c) { c.repeats.pop_back(); });
  expect_refusal("blank_top of 'b'", [](Character& c) { c.box.top = Length{INT64_MAX}; });
  expect_refusal("overflow", [](Character& c) { c.repeats[0] = INT64_MAX; });
  table.regions.clear();
  EXPECT_TRUE(is_refused([&] { validate(table); }, "no region"));
}

}  // namespace
}  // namespace eblow::osp::testing
