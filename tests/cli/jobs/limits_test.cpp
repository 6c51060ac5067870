#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <csignal>

#include "lp/support/random.hpp"
#include "tests/cli/jobs/job_commands.hpp"

namespace eblow::cli::testing {
namespace {

constexpr rlim_t kMebibyte = 1 << 20;

// A run that outgrows the caps fails the test.
class JobLimits : public JobCommands {
 protected:
  void SetUp() override {
    if (kIsSanitized) GTEST_SKIP() << "sanitizers need more than the caps allow";
    succeed(design("chip.gds -o made"));
  }

  void expect_past_a_limit(const GdsBuilder& file, const std::string& more = "") const {
    write("huge.gds", file.bytes());
    for (const Words& line :
         {design("huge.gds " + more), expose("huge.gds made/stencil.gds " + more)}) {
      expect_nothing_written(line, {"huge.gds", "the limit"},
                             {.memory_bytes = 500 * kMebibyte, .cpu_seconds = 3});
    }
  }

  Outcome expose_within(const GdsBuilder& file, rlim_t seconds,
                        const std::string& more = "") const {
    write("huge.gds", file.bytes());
    Outcome outcome = run(expose("huge.gds made/stencil.gds --json " + more),
                          {.memory_bytes = 2000 * kMebibyte, .cpu_seconds = seconds});
    EXPECT_EQ(outcome.code, 0) << outcome.err;
    return outcome;
  }

  // Each level places the one below it twice.
  static GdsBuilder doubling(int levels, int shift) {
    GdsBuilder file;
    file.cell("L0").rect(0, 0, 500, 500);
    for (int level = 1; level <= levels; ++level) {
      const std::string below = "L" + std::to_string(level - 1);
      file.cell("L" + std::to_string(level)).place(below);
      if (shift >= 0) file.place(below, level % 2 * shift * level, shift * level);
    }
    return file;
  }
};

using SlowJobLimits = JobLimits;

TEST_F(JobLimits, DeepNestingIsRefused) {
  expect_past_a_limit(doubling(20'000, -1));
  expect_past_a_limit(doubling(300, 1));
  for (const int shift : {0, 7, 100'003}) expect_past_a_limit(doubling(45, shift));
  expose_within(doubling(9000, -1), 3);
}

TEST_F(JobLimits, ArraysOfArraysThatOverlapAreRefused) {
  for (const int pitch : {0, 1, 3001, 70'001}) {
    GdsBuilder file = array_of_cells(3000);
    const int span = 3000 * pitch;
    expect_past_a_limit(file.cell("ABOVE").array("TOP", 3000, 3000, {0, 0, span, 0, 0, span}));
  }
}

TEST_F(JobLimits, AHugePolygonWithATinyShotIsRefused) {
  constexpr std::int64_t kSide = 20'000'000;
  const auto top = [] { return GdsBuilder().cell("TOP"); };
  expect_past_a_limit(top().rect(0, 0, kSide, kSide), "--max-shot 0.002");
  for (const char* shot : {"--max-shot 0.002", "--max-shot 0.05"}) {
    expect_past_a_limit(top().polygon({0, 0, kSide, 9, 7, kSide}), shot);
    expect_past_a_limit(top().polygon({0, 0, kSide, kSide, kSide, 0, 0, kSide}), shot);
  }
  // Far from all else, it must not pass for thinly spread.
  expect_past_a_limit(top().rect(0, 0, 50'000, 50'000).rect(kSide, kSide, kSide + 9, kSide + 9),
                      "--max-shot 0.002");
}

TEST_F(SlowJobLimits, ShapesThatLieOnEachOtherCostLittle) {
  GdsBuilder file;
  file.cell("PLATE").rect(0, 0, 200'000, 200'000).polygon({0, -900, 9000, -900, 500, -7000});
  file.cell("TOP").array("PLATE", 20, 20, {0, 0, 0, 0, 0, 0});
  const Outcome stacked = expose_within(file, 5, "--max-shot 10");
  EXPECT_EQ(stacked.out, expose_within(file, 5, "--max-shot 10 --top PLATE").out);
}

TEST_F(SlowJobLimits, AHundredMillionCellsGiveASmallJobOfArrays) {
  GdsBuilder file = array_of_cells(10'000);
  for (int pad = 0; pad < 100; ++pad)
    file.rect(pad * 9000, -9000, pad * 9000 + 500, pad * 5 - 8500);
  const Outcome outcome = expose_within(file, 60);
  EXPECT_GE(json_number(outcome.out, "vsb_only_shots"), 300'000'000);
  EXPECT_LE(json_number(outcome.out, "shots"), 110'000'000);
  EXPECT_LT(read("out/job-1.0.gds").size(), 3'000'000U);
}

// Each run replaces old results by other ones.
class SlowJobMishaps : public JobCommands, public ::testing::WithParamInterface<std::string> {
 protected:
  void SetUp() override {
    write("new.gds", array_of_cells(40, 3100).bytes());
    succeed(design("chip.gds -o made"));
    if (GetParam() == "design") {
      old_run_ = design("chip.gds --layer 2");
      new_run_ = design("new.gds");
    } else {
      const std::string common = "new.gds made/stencil.gds --tile 32";
      for (const char* part : {" --part 1/2", " --part 2/2"}) succeed(expose(common + part));
      old_run_ = expose("chip.gds made/stencil.gds --layer 2");
      new_run_ = expose(common + (GetParam() == "join" ? " --join 2" : ""));
    }
    const auto began = std::chrono::steady_clock::now();
    succeed(new_run_);
    duration_ = std::chrono::steady_clock::now() - began;
    new_ = files_in("out");
    succeed(old_run_);
    old_ = files_in("out");
  }

  // Returns whether the run ended well. It leaves the old results in place again.
  bool expect_one_run_whole(const Outcome& outcome, const std::string& complaint) const {
    EXPECT_TRUE(outcome.code == 0 || (outcome.code == 2 && contains(outcome.err, complaint)))
        << outcome.code << ' ' << outcome.err;
    EXPECT_TRUE(files_in("out") == (outcome.code == 0 ? new_ : old_)) << outcome.err;
    if (outcome.code == 0) succeed(old_run_);
    return outcome.code == 0;
  }

  Words old_run_;
  Words new_run_;
  Files old_;
  Files new_;
  std::chrono::duration<double, std::micro> duration_{};
};

TEST_P(SlowJobMishaps, AFileSizeLimitLeavesTheOldResults) {
  rlim_t bytes = 500;
  while (!HasFailure() &&
         !expect_one_run_whole(run(new_run_, {.file_bytes = bytes}), "cannot write")) {
    bytes *= 4;
  }
  EXPECT_GT(bytes, 500U);
}

TEST_P(SlowJobMishaps, AFullDiskLeavesTheOldResults) {
  // The disk is a small one in memory, which only this shell sees.
  const std::string script =
      "mount -t tmpfs -o size=2m none disk && cp -a out disk || exit\n"
      "fill=$(($(df -k --output=avail disk | tail -1) - $0))\n"
      "head -c ${fill}K /dev/zero >disk/ballast; \"$@\"; code=$?\n"
      "rm -r out && cp -a disk/out . && exit $code";
  std::filesystem::create_directory(path("disk"));
  Words line = new_run_;
  std::ranges::replace(line, std::string("out"), std::string("disk/out"));
  line.insert(line.begin(), {"-rm", "sh", "-c", script, "", EBLOW_SOLVE});
  if (run(words("-rm mount -t tmpfs none disk"), {.program = "unshare"}).code != 0) {
    GTEST_SKIP() << "this user may not mount a disk";
  }
  int free_kilobytes = 0;
  for (; !HasFailure(); free_kilobytes = 2 * free_kilobytes + 4) {
    line[4] = std::to_string(free_kilobytes);
    if (expect_one_run_whole(run(line, {.program = "unshare"}), "No space left")) break;
  }
  EXPECT_GT(free_kilobytes, 0);
}

TEST_P(SlowJobMishaps, AMemoryCapLeavesTheOldResults) {
  if (kIsSanitized) GTEST_SKIP() << "sanitizers need more than the caps allow";
  rlim_t bytes = 4 * kMebibyte;
  while (run({"--version"}, {.memory_bytes = bytes}).code != 0) bytes += kMebibyte;
  while (!HasFailure() &&
         !expect_one_run_whole(run(new_run_, {.memory_bytes = bytes}), "out of memory")) {
    bytes += bytes / 12;
  }
}

TEST_P(SlowJobMishaps, AKillLeavesOneRunWholeAndTheNextRunWorks) {
  Random random(1);
  for (int attempt = 0; attempt < 10; ++attempt) {
    Process process = start(new_run_);
    ::usleep(static_cast<useconds_t>(duration_.count() * 1.1 * random.uniform()));
    process.send(SIGKILL);
    process.wait();
    const Files left = files_in("out");
    EXPECT_TRUE(left == old_ || left == new_);
    if (left != old_) succeed(old_run_);
  }
  EXPECT_TRUE(expect_one_run_whole(run(new_run_), ""));
}

INSTANTIATE_TEST_SUITE_P(, SlowJobMishaps, ::testing::Values("design", "expose", "join"),
                         [](const auto& test) { return test.param; });

}  // namespace
}  // namespace eblow::cli::testing
