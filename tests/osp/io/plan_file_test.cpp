#include "osp/io/plan_file.hpp"

#include "lp/support/limits.hpp"
#include "tests/support/encodings.hpp"
#include "tests/support/random_table.hpp"
#include "tests/support/refusal.hpp"

namespace eblow::osp::testing {
namespace {

using eblow::testing::is_refused;
using eblow::testing::replace_all;

const std::string kCleanPlan = R"({
  "format": "eblow-plan",
  "version": 1,
  "unit": "um",
  "stencil": {"width": 1000, "height": 1000},
  "method": "best",
  "seed": 1,
  "status": "optimal",
  "shots": 13,
  "lower_bound": 13,
  "vsb_only_shots": 1609,
  "region_shots": [13, 12],
  "placements": [
    {"name": "nand2", "x": 0, "y": 0},
    {"name": "é", "x": 35.6, "y": 0}
  ]
}
)";

std::string changed_plan(std::string_view from, std::string_view to) {
  EXPECT_NE(kCleanPlan.find(from), std::string::npos) << from;
  return replace_all(kCleanPlan, from, to);
}

TEST(PlanFile, KeepsWhatADoubleWouldLose) {
  const Plan plan{.unit = Unit::mm,
                  .stencil = {kMaxLength, Length{1}},
                  .method = "yuan",
                  .seed = UINT64_MAX,
                  .status = PlanStatus::time_limit,
                  .shots = kMaxRegionShots,
                  .lower_bound = Shots{2},
                  .vsb_only_shots = Shots{3},
                  .region_shots = {Shots{4}},
                  .placements = {{"\"\\\n\x01</script>😀", kMaxLength - Length{1}, Length{-1}}}};
  EXPECT_EQ(parse_plan(format_plan(plan)), plan);
}

TEST(PlanFile, SurvivesReformatting) {
  const std::vector<std::string> variants = {
      kCleanPlan,
      "\ufeff" + kCleanPlan,
      changed_plan("\n", "\r\n"),
      changed_plan("\n", "\r"),
      changed_plan("\n", ""),
      changed_plan(" ", "\t\n"),
      changed_plan("é", "\\u00e9"),
      changed_plan("é", "\xe9"),
      changed_plan("35.6", "35.600000000000001"),
      changed_plan("35.6", "3.56E1"),
      changed_plan("35.6", "\"35.6\""),
      changed_plan("13", "13.0"),
      changed_plan("1000", "1e3"),
      changed_plan("\"um\"", "\"µm\""),
      changed_plan(R"("name": "nand2", "x": 0, "y": 0)", R"("y": -0.0, "x": 0, "name": "nand2")"),
      changed_plan("\"seed\"", R"("later": {"shots": [1, {"x": null}], "placements": 2}, "seed")"),
      changed_plan("\"y\"", "\"turn\": [true], /* a remark */ \"y\"")};
  for (const std::string& text : variants) {
    SCOPED_TRACE(text);
    EXPECT_NO_THROW(EXPECT_EQ(format_plan(parse_plan(text)), kCleanPlan));
  }
}

TEST(PlanFile, MissingKeysKeepTheirDefaults) {
  Plan defaults = parse_plan(kCleanPlan);
  const Plan plan = parse_plan(R"({"placements": []})", "p", {}, defaults);
  defaults.placements.clear();
  EXPECT_EQ(plan, defaults);
}

TEST(PlanFile, FaultsAreNamedWithTheirLine) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {" ", "p:1: error: the file is empty"},
      {"name,x,y\n", "not a plan"},
      {"[]", "must be an object"},
      {"{}", "has no \"placements\""},
      {kCleanPlan.substr(0, 200), "p:11:2: error: the JSON is broken: unexpected end"},
      {kCleanPlan + "{}", "the JSON is broken"},
      {changed_plan("eblow-plan", "other"), "p:2:19: error: \"format\" is 'other'"},
      {changed_plan("\"version\": 1", "\"version\": 2"), "this release reads version 1"},
      {changed_plan("\"um\"", "\"inch\""), "use um, nm or mm"},
      {changed_plan("optimal", "great"), "p:8:"},
      {changed_plan("\"width\": 1000", "\"width\": 0"), "the stencil's size is 0 x 1000"},
      {changed_plan("\"lower_bound\"", "\"shots\""), "the key \"shots\" is repeated"},
      {changed_plan("1609", "-1"), "negative"},
      {changed_plan("1609", "16.5"), "not a whole number"},
      {changed_plan("[13, 12]", "13"), "must be a list"},
      {changed_plan("\"nand2\"", "7"), "\"name\" must be text"},
      {changed_plan("35.6", "null"), "p:15:"},
      {changed_plan("35.6", "35.6000001"), "more than six decimals"},
      {changed_plan("35.6", "1e30"), "too large"},
      {changed_plan("35.6", "1e999"), "out of range"},
      {changed_plan("\"x\": 35.6,", ""), "the placement has no \"x\""},
      {"{\"a\":" + std::string(limits::kJsonDepth, '['), "nested deeper than the limit of 64"}};
  for (const auto& one : cases) {
    EXPECT_TRUE(is_refused([&] { parse_plan(one.first, "p"); }, one.second)) << one.first;
  }
}

TEST(PlanFile, PlacementsCarryTheirBoxesAndSavings) {
  const Box box{units(4), units(5), units(1), Length{}, Length{500'000}, units(2)};
  const Table table{.regions = {"1", "2"}, .characters = {{"=a,b", box, Shots{11}, {2, 3}}}};
  EXPECT_EQ(
      format_placements(table, {.placements = {{"=a,b", units(7), Length{1}}}}),
      "name,x,y,width,height,blank_left,blank_right,blank_bottom,blank_top,vsb_shots,shots_saved\n"
      "\"'=a,b\",7,0.000001,4,5,1,0,0.5,2,11,50\n");
  EXPECT_TRUE(
      is_refused([&] { format_placements(table, parse_plan(kCleanPlan)); }, "not in the table"));
}

}  // namespace
}  // namespace eblow::osp::testing
