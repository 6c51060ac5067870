#include "tests/cli/jobs/job_commands.hpp"

namespace eblow::cli::testing {
namespace {

class DerivedLayers : public JobCommands {
 protected:
  DerivedLayers() {
    GdsBuilder stencil;
    stencil.cell("S").rect(0, 0, 20'000, 20'000, 100);
    write("empty.gds", stencil.bytes());
  }

  Outcome expose_chip(const std::string& more) const {
    return succeed(expose("chip.gds empty.gds --json --quiet " + more));
  }
  std::int64_t shots(const std::string& more) const {
    return json_number(expose_chip(more).out, "shots");
  }

  // In um: 1/0 is 4 by 2, and 2/0 its right half and as much again.
  void save_two_plates() const {
    GdsBuilder file;
    write("chip.gds", file.cell("TOP").rect(0, 0, 4000, 2000).rect(2000, 0, 6000, 2000, 2).bytes());
  }
};

// A shot is 1 um square.
TEST_F(DerivedLayers, TakeTheShotsThatTheirAreaNeeds) {
  save_two_plates();
  EXPECT_EQ(shots("--layer 1+2"), 12);
  EXPECT_EQ(shots("--layer 1/0-2/0"), 4);
  EXPECT_EQ(shots("--layer 1&2"), 4);
  EXPECT_EQ(shots("--layer 1-2+2"), 12);
  EXPECT_EQ(shots("--layer 1+2 --bias 0.5"), 21);
  EXPECT_EQ(shots("--layer 1+2 --bias -0.5"), 5);
  EXPECT_EQ(shots("--invert"), 4);
  EXPECT_EQ(shots("--window -1,1,3,5"), 3);
  EXPECT_EQ(shots("--window -1,1,3,5 --invert"), 13);
  EXPECT_EQ(shots("--window 0,0,2,2 --regions 2x1"), 2);
  EXPECT_EQ(shots("--layer 2-1"), 4);
  EXPECT_EQ(names_in("out"), words("job-2.0.gds report.html"));
}

TEST_F(DerivedLayers, AreRefusedWithTheMend) {
  save_two_plates();
  const auto expect_refused = [&](const std::string& more, const Words& parts) {
    expect_nothing_written(expose("chip.gds empty.gds --quiet " + more), parts);
  };
  expect_refused("--layer 1+", {"lacks a layer", "67/20+67/16"});
  expect_refused("--layer 1|2", {"is not a layer"});
  expect_refused("--layer 1-7", {"layer 7/0 has no shapes", "2/0"});
  expect_refused("--layer 1-1", {"1/0-1/0 is empty", "left to right"});
  expect_refused("--bias -1", {"is empty", "--bias"});
  expect_refused("--bias 0.0015", {"database unit", "0.001 or 0.002"});
  expect_refused("--window 7,0,9,2 --invert", {"beside the layout", "0,0,6,2"});
  expect_refused("--window 5,0,6,2", {"is empty", "--window"});
  expect_refused("--window 2,2,1,1", {"no area"});
  expect_refused("--window 1,2,3", {"is not a window"});
  expect_refused("--layer 1+2 --layer 1-2", {"one name"});
}

TEST_F(DerivedLayers, CountWhatTheBiasLosesInAllTiles) {
  GdsBuilder file;
  file.cell("BIT").rect(0, 0, 500, 500).rect(600, 0, 700, 500);
  write("chip.gds", file.cell("TOP").array("BIT", 40, 40, {0, 0, 160'000, 0, 0, 160'000}).bytes());
  const auto warnings = [&](const std::string& bias) {
    return expose_chip("--tile 1 --bias " + bias).err;
  };
  EXPECT_TRUE(contains(warnings("-0.05"),
                       "1600 shapes or parts of shapes vanish on layer 1/0, "
                       "the first at 0.6, 0 um"));
  EXPECT_TRUE(contains(warnings("0.05"), "1600 gaps close on layer 1/0, the first at 0.5, 0 um"));
  EXPECT_FALSE(contains(warnings("-0.049") + warnings("0.049"), "bias"));
}

TEST_F(DerivedLayers, AreSuggestedWhereLayersOfOneNumberOverlap) {
  GdsBuilder file;
  file.cell("TOP").rect(0, 0, 4000, 2000).rect(0, 0, 500, 500, 2);
  file.polygon({1000, 500, 1500, 500, 1000, 900}, 1, 16).polygon({0, 0, 0, -400, 400, 0}, 1, 5);
  write("chip.gds", file.bytes());
  const std::string warning = expose_chip("--layer 1 --layer 1/16").err;
  EXPECT_TRUE(contains(warning, "layers 1/0 and 1/16 overlap"));
  EXPECT_TRUE(contains(warning, "--layer 1/0+1/16"));
  EXPECT_FALSE(contains(expose_chip("--layer 1 --layer 2 --layer 1/5").err, "overlap"));
}

TEST_F(DerivedLayers, GiveTheSameBytesInPartsAndOnAnyThreads) {
  write("chip.gds", array_of_cells(30).bytes());
  const std::string what = " --layer 1-2 --bias 0.02 --invert --window 1,1,80,70 --tile 1";
  succeed(design("chip.gds -o designed" + what));
  const std::string line = "chip.gds designed/stencil.gds" + what;
  succeed(expose(line + " -o whole --threads 2"));
  for (const char* part : {" --part 1/2", " --part 2/2"}) succeed(expose(line + part));
  expect_refusal(expose("chip.gds designed/stencil.gds --join 2 --layer 1-2 --bias 0.03 --invert "
                        "--window 1,1,80,70 --tile 1"),
                 {"other options"});
  succeed(expose(line + " --join 2"));
  EXPECT_TRUE(files_in("out").at("job-1.0.gds") == files_in("whole").at("job-1.0.gds"));
}

}  // namespace
}  // namespace eblow::cli::testing
