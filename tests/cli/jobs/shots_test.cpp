#include <zlib.h>

#include <algorithm>
#include <csignal>

#include "tests/cli/jobs/job_commands.hpp"

namespace eblow::cli::testing {
namespace {

class ShotsCli : public JobCommands {
 protected:
  ShotsCli() : designed(succeed(design("chip.gds --regions 2x1 --json")).out) {}

  static Words shots(const std::string& more, const std::string& job = "out/job-1.0.gds") {
    return words("shots " + job + " out/stencil.gds " + more);
  }
  static Words dosed(const std::string& more, const std::string& job = "out/job-1.0.gds") {
    return shots("--backscatter-range 10 --backscatter-ratio 0.6 --field 10 " + more, job);
  }

  static std::string json_line(const std::string& json, const std::string& key) {
    const std::size_t start = json.find('"' + key + '"');
    return json.substr(start, json.find('\n', start) - start);
  }

  std::string designed;
};

TEST_F(ShotsCli, ListsTheShotsThatDesignCounted) {
  const std::string json = succeed(shots("-o shots.csv --json")).out;
  EXPECT_EQ(json_line(json, "region_shots"), json_line(designed, "region_shots"));
  EXPECT_EQ(std::ranges::count(read("shots.csv"), '\n'), json_number(json, "shots") + 1);
  EXPECT_TRUE(contains(json, "\"seconds\": null"));
  EXPECT_TRUE(contains(json, "\"doses\": [1]"));
}

TEST_F(ShotsCli, TakesTheWriterFromAFileAndGzipsTheList) {
  write("writer.toml", "max-shot = 1\ndose = 30\ncurrent-density = 20\n");
  const Outcome plain = succeed(shots("--writer writer.toml -o -"));
  EXPECT_TRUE(contains(plain.err, "field moves"));
  succeed(shots("-o shots.csv.gz"));
  gzFile file = gzopen(path("shots.csv.gz").c_str(), "rb");
  std::string text(plain.out.size() + 1, '\0');
  text.resize(std::max(gzread(file, text.data(), text.size()), 0));
  EXPECT_FALSE(gzdirect(file));
  EXPECT_EQ(gzclose(file), Z_OK);
  EXPECT_EQ(text, plain.out);
}

TEST_F(ShotsCli, TheDosedJobIsTheSameJobInEitherFormat) {
  for (const std::string name : {"dosed.gds", "dosed.oas"}) {
    succeed(dosed("-o first.csv --gds " + name));
    EXPECT_TRUE(read("dosed.doses.csv").starts_with("datatype,dose,shots\n0,1."));
    succeed(dosed("-o again.csv", name));
    EXPECT_EQ(read("again.csv"), read("first.csv"));
    succeed(words("check out/stencil.gds chip.gds " + name + " --layer 1"));
  }
}

TEST_F(ShotsCli, WritesTheSameBytesWithAnyThreads) {
  for (const std::string n : {"1", "3"}) {
    std::filesystem::create_directory(path(n));
    std::string flags = "--threads " + n;
    for (const std::string output : {" -o /s.csv.gz", " --gds /d.gds", " --report /r.html"}) {
      flags += std::string(output).insert(output.find('/'), n);
    }
    succeed(dosed(flags));
  }
  EXPECT_EQ(files_in("1").size(), 4);
  EXPECT_TRUE(files_in("1") == files_in("3"));
}

TEST_F(ShotsCli, RefusesBadInputAndWritesNothing) {
  const std::string outputs = "-o s.csv --gds d.gds --report r.html ";
  succeed(design("chip.gds --layer 2 -o other"));
  expect_nothing_written(shots(outputs, "other/job-2.0.gds"), {"does not belong to the stencil"});
  expect_nothing_written(shots(outputs + "--backscatter-range 10"), {"--backscatter-ratio"});
  expect_nothing_written(shots(outputs + "--backscatter-range 0.001 --backscatter-ratio 1"),
                         {"limit of 125000000 points", "at least"});
  expect_nothing_written(shots("-o d.doses.csv --gds d.gds"), {"d.doses.csv"});
  expect_nothing_written(shots("--gds out/job-1.0.gds"), {"job-1.0.gds"});
  expect_nothing_written(shots("--gds -"), {"name a file"});
}

TEST_F(ShotsCli, CtrlCLeavesNoFile) {
  GdsBuilder job;
  job.cell("SHOT").rect(0, 0, 500, 500).cell("JOB");
  write("huge.gds",
        job.array("SHOT", 30'000, 30'000, {0, 0, 30'000'000, 0, 0, 30'000'000}).bytes());
  const Words before = files();
  Process process = start(shots("-o s.csv --gds d.gds --threads 1", "huge.gds"));
  ASSERT_TRUE(eventually([&] { return contains(process.err_so_far(), "fields"); }));
  process.send(SIGINT);
  EXPECT_EQ(process.wait().code, 128 + SIGINT);
  EXPECT_EQ(files(), before);
}

}  // namespace
}  // namespace eblow::cli::testing
