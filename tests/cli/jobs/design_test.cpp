#include <csignal>

#include "tests/cli/jobs/job_commands.hpp"
#include "tests/support/job_judge.hpp"
#include "tests/support/random_layout.hpp"

namespace eblow::cli::testing {
namespace {

class DesignCommand : public JobCommands {
 protected:
  // In um2, with what is exposed twice counted twice.
  double exposed_area(const std::string& job) const {
    return summed_area(flat_shapes(osp::layout::chip_of(read(job)))) / 1e6;
  }

  // Its search lasts until it is stopped.
  Process start_long_run(const std::string& more) const {
    write("long.gds", osp::testing::RandomLayout(3, {.cell = 3000}).file().bytes());
    return start(design("long.gds --stencil 12x12 --effort 1e6 --regions 3x3 " + more),
                 {.cpu_seconds = 20});
  }
};

using SlowDesignCommand = DesignCommand;

TEST_F(DesignCommand, WritesATableAndPlanThatTheOtherCommandsTake) {
  const Outcome outcome = succeed(design("chip.gds --layer 1 --layer 2 --regions 2x1 --json"));
  EXPECT_EQ(names_in("out"), words("job-1.0.gds job-2.0.gds patterns.gds plan.json report.html "
                                   "stencil.gds stencil.lyp table.csv"));
  EXPECT_EQ(json_number(outcome.out, "shots"), json_number(read("out/plan.json"), "shots"));
  EXPECT_LE(3 * json_number(outcome.out, "shots"), json_number(outcome.out, "vsb_only_shots"));
  for (const char* key : {"characters", "1/0", "2/0", "character_shots", "vsb_shots"}) {
    EXPECT_PRED2(contains, outcome.out, '"' + std::string(key) + '"');
  }
  expect_legal("out/table.csv", "out/plan.json");
  succeed(words("draw out/table.csv out/plan.json --patterns out/patterns.gds --gds drawn.gds"));
  succeed(words("out/table.csv --start out/plan.json --effort 0.01 --threads 1 -o again.json"));
  EXPECT_LE(json_number(read("again.json"), "shots"), json_number(outcome.out, "shots"));
  succeed(words("sweep out/table.csv --stencil 8x8 --stencil 20x20 --effort 0.01 -o curve.csv"));
}

TEST_F(DesignCommand, RefusesWhatCannotWork) {
  expect_nothing_written(design("chip.gds --layer 7"), {"layer 7/0", "1/0", "2/0"});
  expect_nothing_written(design("chip.gds --aperture 21"), {"larger than the stencil"});
  expect_nothing_written(design("chip.gds --margin 2"), {"leaves no room"});
  expect_nothing_written(design("chip.gds --margin 1.9999"), {"smaller than the database unit"});
  expect_nothing_written(design("chip.gds --margin -1"), {"margin"});
  expect_nothing_written(design("chip.gds --max-shot 0.0001"), {"smaller than the database unit"});
  expect_nothing_written(design("chip.gds --regions 100x100"), {"limit"});
  expect_nothing_written(design("chip.gds --top NONE"), {"no cell named"});
  expect_nothing_written(design("absent.gds"), {"absent.gds"});
  for (const char* folder : {"absent/out", "chip.gds", "/proc/out"}) {
    expect_nothing_written(design("chip.gds -o " + std::string(folder)), {folder, "cannot write"});
  }

  write("two.gds", array_of_cells(2).cell("OTHER").rect(0, 0, 9, 9, 3).rect(0, 0, 0, 9).bytes());
  expect_nothing_written(design("two.gds"), {"2 top cells", "'TOP'", "'OTHER'", "--top"});
  expect_nothing_written(design("two.gds --top OTHER"), {"layer 1/0 has no shapes", "3/0"});
  succeed(design("two.gds --top TOP"));
}

TEST_F(DesignCommand, WritesAPlainJobWhereNothingRepeats) {
  write("one.gds", GdsBuilder().cell("TOP").rect(0, 0, 900, 700).bytes());
  const Outcome outcome = succeed(design("one.gds --json"));
  EXPECT_PRED2(contains, outcome.err, "nothing repeats");
  EXPECT_EQ(json_number(outcome.out, "shots"), 1);
  EXPECT_EQ(json_number(outcome.out, "characters"), 0);
  expect_legal("out/table.csv", "out/plan.json");
  succeed(expose("chip.gds out/stencil.gds -o job"));
}

TEST_F(DesignCommand, TakesLayoutsAndOptionsAtTheirExtremes) {
  constexpr std::int64_t kEdge = 2'147'483'647;
  write("wide.gds", GdsBuilder()
                        .cell("TOP")
                        .rect(-kEdge, -kEdge, 2500 - kEdge, 900 - kEdge)
                        .polygon({kEdge, kEdge, kEdge - 3000, kEdge, kEdge, kEdge - 2000})
                        .bytes());
  succeed(design("wide.gds --regions 3x3"));
  EXPECT_NEAR(exposed_area("out/job-1.0.gds"), 5.25, 0.01);

  // It has corners, but winds around nothing.
  write("void.gds", GdsBuilder()
                        .cell("TOP")
                        .polygon({0, 0, 90, 0, 90, 70, 0, 0, 90, 70, 90, 0, 50, 0, 20, 9, 50, 0})
                        .bytes());
  EXPECT_NE(run(design("void.gds")).code, 3);

  for (const char* more : {"--stencil 4x4", "--stencil 4x4 --mode rows", "--max-shot 9000",
                           "--aperture 0.3 --tile 1", "--aperture 3.9995 --margin 0.0003",
                           "--aperture 900 --stencil 9000x9000", "--time-limit 0"}) {
    succeed(design("chip.gds " + std::string(more)));
    EXPECT_NEAR(exposed_area("out/job-1.0.gds"), 144 * 0.98, 1e-9) << more;
    succeed(words("verify out/table.csv out/plan.json"));
  }
}

TEST_F(DesignCommand, ReadsTheQuirksOfOtherToolsFiles) {
  GdsBuilder start;
  start.cell("A").rect(0, 0, 1000, 260).cell("WIRE").path(0, -200, {0, 0, 1000, 0});
  start.cell("TOP");
  const auto area_of = [&](const GdsBuilder& file, const std::string& more = "") {
    write("quirk.gds", file.bytes());
    succeed(design("quirk.gds --top TOP " + more));
    succeed(expose("quirk.gds out/stencil.gds --top TOP -o job " + more));
    EXPECT_EQ(exposed_area("job/job-1.0.gds"), exposed_area("out/job-1.0.gds"));
    return exposed_area("out/job-1.0.gds");
  };
  EXPECT_DOUBLE_EQ(area_of(GdsBuilder(start).place("WIRE", 0, 0, {.magnification = 2})), 0.4);
  EXPECT_DOUBLE_EQ(area_of(GdsBuilder(start).path(0, 200, {0, 0, 30, 0, 30, 2000, 70, 2000})),
                   0.414);
  EXPECT_DOUBLE_EQ(area_of(GdsBuilder(start).place("A").place("A").place("A", 0, 500)), 0.52);
  GdsBuilder arrays = start;
  for (const int x : {0, 2000}) arrays.array("A", 3, 1, {x, 0, x + 6000, 0, x, 500});
  EXPECT_DOUBLE_EQ(area_of(arrays), 1.04);
  EXPECT_DOUBLE_EQ(area_of(GdsBuilder(start).place("A").place("LOST"), "--skip-missing-cells"),
                   0.26);
  for (const Words& line : {design("quirk.gds --top TOP -o new"),
                            expose("quirk.gds out/stencil.gds --top TOP -o new")}) {
    expect_nothing_written(line, {"'LOST'", "--skip-missing-cells"});
  }
}

TEST_F(DesignCommand, AFolderNeverMixesTwoRunsAndKeepsOtherFiles) {
  write("other.gds", array_of_cells(5).bytes());
  succeed(design("chip.gds other.gds --layer 1 --layer 2"));
  EXPECT_TRUE(exists("out/chip/job-2.0.gds") && exists("out/other/job-1.0.gds"));
  write("out/job-9.0.gds", "the user's");
  succeed(design("chip.gds --layer 2 --format oas"));
  EXPECT_EQ(names_in("out"), words("job-2.0.oas job-9.0.gds patterns.oas plan.json report.html "
                                   "stencil.lyp stencil.oas table.csv"));

  expect_nothing_written(design("chip.gds --layer 7"), {"layer 7/0"});
  expect_nothing_written(design("out/job-2.0.oas --layer 2"), {"would replace or remove"});
  write("copy.oas", read("out/stencil.oas"));
  expect_nothing_written(expose("chip.gds out/stencil.oas"), {"another folder"});
  expect_nothing_written(expose("chip.gds copy.oas"), {"designed stencil"});
}

TEST_F(SlowDesignCommand, EndsAtItsTimeLimitWithACheckedResult) {
  const Outcome outcome = start_long_run("--time-limit 0.5").wait();
  ASSERT_EQ(outcome.code, 0) << outcome.err;
  EXPECT_LT(outcome.cpu_seconds, 3);
  EXPECT_PRED2(contains, read("out/plan.json"), "time_limit");
  expect_legal("out/table.csv", "out/plan.json");
}

TEST_F(SlowDesignCommand, CtrlCWritesTheBestSoFar) {
  Process process = start_long_run("");
  ASSERT_TRUE(eventually([&] { return contains(process.err_so_far(), "placing characters"); }));
  process.send(SIGINT);
  const Outcome outcome = process.wait();
  ASSERT_EQ(outcome.code, 0) << outcome.err;
  expect_legal("out/table.csv", "out/plan.json");
  EXPECT_PRED2(contains, read("out/plan.json"), "interrupted");
  judge_job(osp::layout::chip_of(read("long.gds")), read("out/job-1.0.gds"),
            to_stencil(osp::layout::parse_layout(read("out/stencil.gds"), "stencil")), {1, 0},
            osp::Length(osp::kTicksPerUnit));
}

TEST_F(SlowDesignCommand, CtrlCBeforeAnyResultSaysSoAndKeepsTheOldOnes) {
  succeed(design("chip.gds -o made"));
  succeed(expose("chip.gds made/stencil.gds"));
  const Files old = files_in("out");
  GdsBuilder large = array_of_cells(3000);  // its uneven pitch makes all tiles differ
  write("large.gds", large.array("BIT", 3000, 3000, {7, 9, 9'000'999, 9, 7, 9'000'777}).bytes());
  for (const auto& [line, phase] :
       {std::pair(design("large.gds"), "merging a sample"),
        {expose("large.gds made/stencil.gds"), "matching"},
        {expose("large.gds made/stencil.gds --part 1/2"), "matching"}}) {
    Process process = start(line, {.cpu_seconds = 20});
    const std::string awaited = phase;
    ASSERT_TRUE(eventually([&] { return contains(process.err_so_far(), awaited); }));
    process.send(SIGINT);
    const Outcome outcome = process.wait();
    EXPECT_EQ(outcome.code, 128 + SIGINT);
    EXPECT_PRED2(contains, outcome.err, "nothing was written");
    EXPECT_TRUE(files_in("out") == old);
  }
}

}  // namespace
}  // namespace eblow::cli::testing
