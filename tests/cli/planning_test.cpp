#include <algorithm>
#include <nlohmann/json.hpp>

#include "osp/io/plan_file.hpp"
#include "osp/io/table_file.hpp"
#include "osp/model/matching.hpp"
#include "tests/cli/harness.hpp"
#include "tests/support/encodings.hpp"

namespace eblow::cli::testing {
namespace {

using eblow::testing::replace_all;
using osp::Plan;
using osp::Shots;
using osp::Use;

const Words kMethods = {"best", "eblow", "yuan", "greedy"};
const std::string kQuickly = " --effort 0.02";

bool places(const Plan& plan, const std::string& name) {
  return std::ranges::count(plan.placements, name, &osp::Placement::name) > 0;
}

// Each test runs on a rows table and on a free one, t.csv.
class Planning : public CliTest, public ::testing::WithParamInterface<const char*> {
 protected:
  void SetUp() override {
    succeed(words(
        std::string("generate --candidates 60 --regions 3 --stencil 170x170 -o t.csv --mode ") +
        GetParam()));
    table = osp::read_table(path("t.csv"));
  }

  void save_table() const { write("t.csv", format_table(table)); }

  osp::Character& character(const std::string& name) {
    return *std::ranges::find(table.characters, name, &osp::Character::name);
  }

  // Plans t.csv, checks the result, and keeps what the run printed.
  Plan plan(const std::string& options, const std::string& output = "p.json") {
    last = succeed(words("t.csv -o " + output + kQuickly + ' ' + options));
    succeed({"verify", "t.csv", output});
    return osp::read_plan(path(output));
  }

  osp::Table table;
  Outcome last;
};

INSTANTIATE_TEST_SUITE_P(BothKinds, Planning, ::testing::Values("rows", "free"),
                         [](const auto& instance) { return instance.param; });

TEST_P(Planning, EveryMethodGivesTheSameLegalPlanOnAnyThreads) {
  const std::string on_two_threads = "t.csv -o - --threads 2 --seed 7" + kQuickly + " --method ";
  for (const std::string& method : kMethods) {
    const Plan result = plan("--threads 1 --seed 7 --method " + method);
    expect_legal("t.csv", "p.json");
    EXPECT_EQ(result.method, method);
    EXPECT_EQ(result.seed, 7U);
    EXPECT_LT(result.shots, result.vsb_only_shots);
    EXPECT_EQ(succeed(words(on_two_threads + method)).out, read("p.json"));
  }
  EXPECT_EQ(files(), (Words{"p.json", "t.csv"}));
}

TEST_P(Planning, TheSummaryGivesThePlansFigures) {
  const Plan result = plan("--method greedy --shot-time 1000000000");
  const auto in_seconds = [](Shots shots) {
    return std::to_string(shots.count()) + " shots (" + std::to_string(shots.count()) + " s)";
  };
  for (const std::string& part : {"without stencil  " + in_seconds(result.vsb_only_shots),
                                  "with stencil     " + in_seconds(result.shots),
                                  "lower bound      " + in_seconds(result.lower_bound),
                                  std::to_string(result.shots.count()) + "  slowest",
                                  std::to_string(result.placements.size()) + " of 60 characters"}) {
    EXPECT_PRED2(contains, last.out, part);
  }
  for (const Shots shots : result.region_shots)
    EXPECT_PRED2(contains, last.out, std::to_string(shots.count()));
  EXPECT_PRED2(contains, last.out, "finished");
  EXPECT_PRED2(contains, succeed(words("t.csv --method greedy")).out, "not saved");
}

TEST_P(Planning, NothingAndEverythingAreNoErrors) {
  const Plan nothing = plan("--stencil 39x39");
  EXPECT_TRUE(nothing.placements.empty());
  EXPECT_EQ(nothing.status, osp::PlanStatus::optimal);
  const Plan everything = plan("--stencil 900x900");
  EXPECT_EQ(everything.placements.size(), 60U);
  EXPECT_EQ(everything.status, osp::PlanStatus::optimal);
  table.characters.clear();
  save_table();
  EXPECT_EQ(plan("").shots, Shots{0});
}

TEST_P(Planning, TheShortestTimeLimitStillGivesAPlan) {
  EXPECT_EQ(plan("--time-limit 0").status, osp::PlanStatus::time_limit);
}

TEST_P(Planning, VerifyFindsFaultsAndUsesThePlansStencil) {
  Plan result = plan("--method greedy --stencil 200x200");
  EXPECT_PRED2(contains, succeed(words("verify t.csv p.json")).err,
               "the table names one of 170 x 170 um");
  result.placements[1].x = result.placements[0].x;
  result.placements[1].y = result.placements[0].y;
  result.shots -= Shots{1};
  write("p.json", format_plan(result));
  const Outcome verdict = run(words("verify t.csv p.json"));
  EXPECT_EQ(verdict.code, 1);
  EXPECT_PRED2(contains, verdict.out, "overlap beyond their blanks");
  EXPECT_PRED2(contains, verdict.out, "the plan gives shots as");
  expect_refusal(words("verify p.json t.csv"), {"give the table first"});
}

TEST_P(Planning, EveryMethodObeysUse) {
  const std::string favourite = plan("--method greedy", "old.json").placements.front().name;
  character(favourite).use = Use::never;
  table.characters.push_back(
      {"idle", table.characters.back().box, Shots{1}, {0, 0, 0}, Use::always});
  save_table();
  for (const std::string& method : kMethods) {
    const Plan result = plan("--method " + method);
    EXPECT_TRUE(places(result, "idle") && !places(result, favourite)) << method;
  }
  expect_legal("t.csv", "p.json");
  const Outcome verdict = run(words("verify t.csv old.json"));
  EXPECT_EQ(verdict.code, 1);
  EXPECT_PRED2(contains, verdict.out, "'idle' is marked always");
  EXPECT_PRED2(contains, verdict.out, "is marked never");
}

TEST_P(Planning, RequiredCharactersThatCannotFitLeaveNoPlan) {
  for (osp::Character& each : table.characters) each.use = Use::always;
  save_table();
  write("p.json", "old");
  const Outcome outcome = run(words("t.csv -o p.json" + kQuickly));
  EXPECT_EQ(outcome.code, 1);
  EXPECT_PRED2(contains, outcome.err, "provably cannot fit");
  EXPECT_EQ(read("p.json"), "old");
}

TEST_P(Planning, AStartPlanIsNeverMadeWorse) {
  const Plan start = plan("", "start.json");
  for (const std::string& method : kMethods) {
    EXPECT_LE(plan("--start start.json --time-limit 0 --method " + method).shots, start.shots)
        << method;
  }
  EXPECT_LE(plan("--start start.json --method greedy", "start.json").shots, start.shots);
}

TEST_P(Planning, AStartPlanMayHaveAnotherUnitOrStencil) {
  const Plan start = plan("--stencil 210x210");
  write("start.json", format_plan(in_unit(start, osp::Unit::nm)));
  EXPECT_LE(plan("--start start.json --stencil 210x210 --method greedy").shots, start.shots);

  EXPECT_EQ(plan("--start start.json --method greedy").stencil, table.stencil);
  EXPECT_PRED2(contains, last.err, "the start plan's is 210 x 210 um");
  EXPECT_PRED2(contains, last.err, "outside the stencil");

  table.stencil.reset();
  save_table();
  EXPECT_EQ(plan("--start start.json --method greedy").stencil, start.stencil);
}

TEST_P(Planning, KeepFillsAroundWhatStillHolds) {
  const Plan start = plan("--method greedy --stencil 120x120", "start.json");
  character(start.placements[0].name).name = "renamed";
  character(start.placements[1].name).use = Use::never;
  character(start.placements[2].name).repeats = {0, 0, 0};
  save_table();
  const Plan result = plan("--start start.json --keep");
  expect_legal("t.csv", "p.json");
  EXPECT_PRED2(contains, last.err, "not in the table: '" + start.placements[0].name);
  EXPECT_PRED2(contains, last.err, "marked never: '" + start.placements[1].name);
  for (std::size_t i = 2; i < start.placements.size(); ++i) {
    EXPECT_EQ(std::ranges::count(result.placements, start.placements[i]), 1) << i;
  }
  EXPECT_GT(result.placements.size(), start.placements.size());
}

using Keeping = CliTest;

TEST_F(Keeping, ARequiredCharacterWithoutRoomIsNamed) {
  write("t.csv",
        "# stencil: 10 x 10\nname,width,height,vsb_shots,repeats,use\n"
        "kept,6,6,9,1,\nneeded,5,5,9,1,always\nsmall,2,3,9,1,\n");
  write("start.json", R"({"placements": [{"name": "kept", "x": 0, "y": 0}]})");
  const Outcome outcome = run(words("t.csv --start start.json --keep -o p.json"));
  EXPECT_EQ(outcome.code, 1);
  EXPECT_PRED2(contains, outcome.err, "no room was found for 'needed'");
  EXPECT_FALSE(exists("p.json"));
}

TEST_P(Planning, PlacementsGoToASpreadsheetAsText) {
  for (osp::Character& each : table.characters) each.name = '=' + each.name;
  save_table();
  succeed(words("t.csv --method greedy -o p.CSV"));
  succeed(words("t.csv --method greedy -o p.json"));
  const Plan result = osp::read_plan(path("p.json"));
  const std::string csv = read("p.CSV");
  EXPECT_TRUE(csv.starts_with("name,x,y,"));
  EXPECT_EQ(std::ranges::count(csv, '\n'), std::ssize(result.placements) + 1);
  for (const auto& [name, x, y] : result.placements) {
    EXPECT_TRUE(name.starts_with("=c"));
    EXPECT_PRED2(contains, csv, "\n'" + name + ',' + to_string(x) + ',' + to_string(y) + ',');
  }
}

TEST_P(Planning, ScoreMatchesByName) {
  const Plan old = plan("--method greedy");
  const auto score = [&] {
    return nlohmann::json::parse(succeed(words("score t.csv p.json --json")).out);
  };
  EXPECT_EQ(score()["shots"], old.shots.count());
  EXPECT_EQ(score()["legal"], true);

  const std::string lost = old.placements[0].name;
  const std::string idle = old.placements[1].name;
  character(lost) = {"new \"cell\"", character(lost).box, Shots{1001}, {5, 6, 7}};
  character(idle).repeats = {0, 0, 0};
  std::reverse(table.characters.begin(), table.characters.end());
  save_table();
  std::vector<std::int64_t> expected(3);
  for (const osp::Character& each : table.characters) {
    for (int region = 0; region < 3; ++region) {
      expected[region] +=
          each.repeats[region] * (places(old, each.name) ? 1 : each.vsb_shots.count());
    }
  }
  const nlohmann::json result = score();
  EXPECT_EQ(result["region_shots"], expected);
  EXPECT_EQ(result["shots"], std::ranges::max(expected));
  EXPECT_EQ(result["unused"], (Words{lost, idle}));
  EXPECT_EQ(result["missing"][0]["name"], "new \"cell\"");
  EXPECT_EQ(result["missing"][0]["total_saving"], 18'000);
  const std::string text = succeed(words("score t.csv p.json --list 1")).out;
  EXPECT_PRED2(contains, text, "unused           2 of");
  EXPECT_TRUE(text.ends_with("18000  new \"cell\"\n")) << text;
  EXPECT_GT(result["lower_bound"], 0);
  EXPECT_LE(result["lower_bound"], plan("").shots.count());
}

TEST_P(Planning, ScoreWarnsWhereThePlanBreaksTheTablesRules) {
  const Plan old = plan("--method greedy");
  character(old.placements[0].name).box.width = old.stencil.width;
  save_table();
  const Outcome outcome = succeed(words("score t.csv p.json --json"));
  EXPECT_PRED2(contains, outcome.err, "warning: by this table");
  EXPECT_EQ(nlohmann::json::parse(outcome.out)["legal"], false);
}

TEST_P(Planning, ASweepIsNeverWorseOnAStencilThatContainsAnother) {
  const Words sizes = {"171x170", "130x130", "300x90", "170x170", "170x171.5", "30x30"};
  character("c1").use = Use::always;
  save_table();
  std::string line = "sweep t.csv -o curve.csv --plans p --report r.html --method yuan" + kQuickly;
  for (const std::string& size : sizes) line += " --stencil " + size;
  EXPECT_PRED2(contains, succeed(words(line)).err, "30 x 30 um: the required characters provably");

  const Words rows = words(read("curve.csv"));
  ASSERT_EQ(rows.size(), sizes.size() + 1);
  EXPECT_EQ(rows.front(), "width,height,shots,lower_bound,gap_percent,placed,status");
  EXPECT_EQ(rows.back(), "30,30,,,,,impossible");
  std::vector<Plan> plans;
  for (std::size_t i = 0; i + 1 < sizes.size(); ++i) {
    succeed({"verify", "t.csv", "p-" + sizes[i] + ".json"});
    plans.push_back(osp::read_plan(path("p-" + sizes[i] + ".json")));
    const std::string shots = std::to_string(plans[i].shots.count());
    EXPECT_TRUE(rows[i + 1].starts_with(replace_all(sizes[i], "x", ",") + ',' + shots + ',' +
                                        std::to_string(plans[i].lower_bound.count())));
  }
  EXPECT_TRUE(read("r.html").starts_with("<!DOCTYPE html>"));
  for (const Plan& outer : plans) {
    for (const Plan& inner : plans) {
      if (inner.stencil.width > outer.stencil.width || inner.stencil.height > outer.stencil.height)
        continue;
      EXPECT_LE(outer.shots, inner.shots);
    }
  }
}

TEST_P(Planning, TheExampleIsPlanned) {
  write("t.csv", read(std::string(EBLOW_SOURCE_DIR "/data/example-") + GetParam() + ".csv"));
  EXPECT_GT(plan("--quiet").placements.size(), 10U);
  EXPECT_EQ(last.err, "");
}

// Never change the files in version1/: users hold files like them.
TEST_P(Planning, FilesOfVersion1StillOpen) {
  const std::string stem = std::string(EBLOW_SOURCE_DIR "/tests/cli/version1/") + GetParam();
  EXPECT_EQ(succeed({"verify", stem + ".csv", stem + ".json"}).err, "");
  succeed({stem + ".csv", "--start", stem + ".json", "--keep", "-o", "p.json"});
  const Plan result = osp::read_plan(path("p.json"));
  for (const osp::Placement& placement : osp::read_plan(stem + ".json").placements) {
    EXPECT_EQ(std::ranges::count(result.placements, placement), 1) << placement.name;
  }
}

}  // namespace
}  // namespace eblow::cli::testing
