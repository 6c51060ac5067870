#include <fmt/core.h>

#include "tests/cli/jobs/job_commands.hpp"

namespace eblow::cli::testing {
namespace {

class JobSummaryCli : public JobCommands {
 protected:
  // A shot takes 1.5 us and 0.5 us to settle, and a field 1 ms.
  static std::string timed(const std::string& more) {
    return more + " --dose 30 --current-density 20 --settling 500 --field-time 1000000 --json";
  }

  // Of a key at the top level, as far as it is on one line.
  static std::string value_of(const std::string& json, const std::string& key) {
    const std::size_t start = json.find("\n  \"" + key + "\": ");
    if (start == std::string::npos) return "no " + key;
    std::string line = json.substr(start, json.find('\n', start + 1) - start);
    if (line.ends_with(',')) line.pop_back();
    return line.substr(key.size() + 7);
  }
};

TEST_F(JobSummaryCli, GivesTheSecondsOfThePlainestLayout) {
  write("two.gds",
        GdsBuilder().cell("TOP").rect(0, 0, 900, 700).rect(150000, 0, 150500, 300).bytes());
  const std::string json = succeed(design(timed("two.gds"))).out;
  EXPECT_EQ(value_of(json, "seconds"), "0.002004");
  EXPECT_EQ(value_of(json, "vsb_only_region_seconds"), "[0.002004]");
  EXPECT_TRUE(contains(json, R"({"exposure": 3e-06, "settling": 1e-06, "field_moves": 0.002})"));
  EXPECT_EQ(value_of(succeed(design(timed("two.gds --field 200"))).out, "seconds"), "0.001004");
}

TEST_F(JobSummaryCli, GivesTheSecondsThatShotsGivesAtDose1) {
  write("array.gds", array_of_cells(80).bytes());
  const std::string designed = succeed(design(timed("chip.gds --regions 3x2 --field 2.3"))).out;
  const auto listed = [&](const std::string& folder, const std::string& stencil,
                          const std::string& field) {
    return succeed(
               words(timed(fmt::format("shots {}/job-1.0.gds {}/stencil.gds --field {} --threads 1",
                                       folder, stencil, field))))
        .out;
  };
  for (const std::string key : {"seconds", "region_seconds"}) {
    EXPECT_EQ(value_of(designed, key), value_of(listed("out", "out", "2.3"), key));
  }

  // Equal tiles lie differently on the fields. An empty stencil gives the job without one.
  write("one.gds", GdsBuilder().cell("TOP").rect(0, 0, 900, 700).bytes());
  succeed(design("one.gds -o empty"));
  for (const std::string field : {"1.7", "47"}) {
    const std::string options = timed(" --tile 33 --regions 3x2 --field " + field);
    const std::string json = succeed(expose("array.gds out/stencil.gds -o job" + options)).out;
    EXPECT_EQ(value_of(json, "region_seconds"),
              value_of(listed("job", "out", field), "region_seconds"));
    succeed(expose("array.gds empty/stencil.gds -o plain" + options));
    EXPECT_EQ(value_of(json, "vsb_only_region_seconds"),
              value_of(listed("plain", "empty", field), "region_seconds"));
  }
}

TEST_F(JobSummaryCli, AJoinGivesTheSecondsOfASingleRun) {
  succeed(design("chip.gds"));
  const std::string plain = "chip.gds out/stencil.gds --tile 32 --regions 2x1 --field 7";
  const std::string single = succeed(expose(timed(plain + " -o single"))).out;
  succeed(expose(timed(plain + " -o parts --part 1/2")));
  succeed(expose(plain + " -o parts --part 2/2"));
  expect_refusal(expose(timed(plain + " -o parts --join 2")), {"part 2/2", "other options"});
  succeed(expose(timed(plain + " -o parts --part 2/2")));
  EXPECT_EQ(succeed(expose(timed(plain + " -o parts --join 2"))).out, single);
  EXPECT_EQ(read("parts/report.html"), read("single/report.html"));
}

TEST_F(JobSummaryCli, SaysAsFastOnlyOfSeconds) {
  const std::string with_time = succeed(design("chip.gds --dose 30 --current-density 20")).out;
  for (const char* part : {"field moves", "at dose 1", "times as fast", "\nwith stencil "}) {
    EXPECT_TRUE(contains(with_time, part)) << part;
  }
  const Outcome without = succeed(design("chip.gds --settling 100"));
  EXPECT_FALSE(contains(without.out, "as fast") || contains(without.out, "seconds"));
  EXPECT_TRUE(contains(without.err, "no seconds without --dose"));
  EXPECT_EQ(value_of(succeed(design("chip.gds --json")).out, "seconds"), "null");

  expect_nothing_written(design("chip.gds --dose 30"), {"--current-density"});
  expect_nothing_written(expose("chip.gds out/stencil.gds -o job --current-density 2"), {"--dose"});
  expect_nothing_written(design(timed("chip.gds --field 0.001")), {"--field", "limit"});
}

TEST_F(JobSummaryCli, GivesTheFloorOfADesignAndWhatWasWritten) {
  const std::string json = succeed(design("chip.gds --layer 1+2 --bias 0.01 --json")).out;
  EXPECT_TRUE(contains(json, R"("description": "1/0+2/0 bias 0.01")"));
  const std::int64_t floor = json_number(json, "floor_shots");
  EXPECT_GT(floor, 0);
  EXPECT_LE(floor, json_number(json, "shots"));
  EXPECT_TRUE(contains(succeed(design("chip.gds --layer 1+2 --bias 0.01")).out,
                       fmt::format("\nfloor            {} shots: no job has fewer", floor)));
  EXPECT_EQ(value_of(succeed(expose("chip.gds out/stencil.gds -o job --json")).out, "floor_shots"),
            "null");
}

TEST_F(JobSummaryCli, ListsEachSizeOfStencilWithItsFolder) {
  const std::string sizes = "chip.gds --stencil 20x20 --stencil 4.5x4";
  const std::string json = succeed(design(sizes + " --json")).out;
  const std::string small = json.substr(json.find("\"sizes\""));
  const std::int64_t shots = json_number(read("out/4.5x4/plan.json"), "shots");
  EXPECT_TRUE(contains(small, fmt::format(R"({{"width": 4.5, "height": 4, "shots": {},)", shots)));
  EXPECT_TRUE(contains(small, R"("folder": "20x20"})"));
  EXPECT_TRUE(contains(read("out/curve.csv"), fmt::format("seconds\n4.5,4,{},", shots)));

  const std::string text = succeed(design(sizes)).out;
  for (const char* part : {"\n4.5 x 4 um ", " out/4.5x4\n", "out/curve.csv", "for 20 x 20 um"}) {
    EXPECT_TRUE(contains(text, part)) << part;
  }
}

}  // namespace
}  // namespace eblow::cli::testing
