#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <fstream>

#include "lp/support/limits.hpp"
#include "osp/io/plan_file.hpp"
#include "tests/cli/harness.hpp"
#include "tests/support/encodings.hpp"

namespace eblow::cli::testing {
namespace {

using limits::kMiB;

const std::string kOld = "the old plan";
const std::string kCheckpoint = "p.json.checkpoint.json";
const Words kQuickRun = words("t.csv --method greedy -o p.json");
// No search proves this table optimal, so it goes on until it is stopped.
const std::string kLongRun = "t.csv --time-limit 200 --threads 1 --checkpoint-interval 0 -o p.json";

class Faults : public CliTest {
 protected:
  void SetUp() override {
    generate("free");
    write("p.json", kOld);
  }

  void generate(const std::string& mode) const {
    succeed(words("generate --candidates 300 --stencil 400x400 -o t.csv --mode " + mode));
  }

  void expect_untouched() const {
    EXPECT_EQ(read("p.json"), kOld);
    EXPECT_EQ(files(), (Words{"p.json", "t.csv"}));
  }

  osp::Plan checked_plan(const std::string& name) const {
    succeed({"verify", "t.csv", name});
    return osp::read_plan(path(name));
  }
};

TEST_F(Faults, AFullDiskLeavesTheOldFileWhole) {
  expect_refusal(kQuickRun, {"p.json: error: cannot write", "make room"}, {.file_bytes = 1000});
  expect_untouched();
  expect_refusal(words("t.csv --method greedy -o /dev/full"), {"No space left"});
}

TEST_F(Faults, AFailingCheckpointDoesNotEndTheRun) {
  ASSERT_EQ(::mkdir(path(kCheckpoint).c_str(), 0700), 0);
  const Outcome outcome = succeed(words("t.csv --method greedy --checkpoint-interval 0 -o p.json"));
  EXPECT_PRED2(contains, outcome.err, "warning: no checkpoint was saved");
  checked_plan("p.json");
}

TEST_F(Faults, AnUnwritableTargetIsReportedBeforeTheSearch) {
  for (const char* target : {"absent/p.json", "t.csv/p.json", ".", "/proc/p.json"}) {
    expect_refusal({"t.csv", "--time-limit", "200", "-o", target}, {target, "cannot write"},
                   {.cpu_seconds = 10});
  }
  expect_untouched();
}

TEST_F(Faults, PermissionsAreObeyed) {
  const Setting as_user{.obeys_permissions = true};
  ASSERT_EQ(::chmod(path("p.json").c_str(), 0400), 0);
  const Setting probe{.program = "sh", .obeys_permissions = true};
  if (run({"-c", ": >> p.json"}, probe).code == 0) GTEST_SKIP() << "this user may write anywhere";
  expect_refusal(kQuickRun, {"Permission denied"}, as_user);
  ASSERT_EQ(::mkdir(path("locked").c_str(), 0500), 0);
  expect_refusal(words("t.csv -o locked/p.json"), {"Permission denied"}, as_user);
  EXPECT_EQ(read("p.json"), kOld);
}

TEST_F(Faults, AnOutputThatIsAnInputIsRefusedUnderAnyName) {
  const std::string table = read("t.csv");
  ASSERT_EQ(::symlink("t.csv", path("soft").c_str()), 0);
  ASSERT_EQ(::link(path("t.csv").c_str(), path("hard").c_str()), 0);
  for (const std::string& name : Words{"t.csv", "./t.csv", path("t.csv"), "soft", "hard"}) {
    expect_refusal({"t.csv", "-o", name}, {"the same file as the input"});
  }
  expect_refusal(words("sweep t.csv --stencil 9x9 -o new --report ./new"),
                 {"the same file as the output"});
  write(kCheckpoint, table);
  expect_refusal({kCheckpoint, "-o", "p.json"}, {"would overwrite"});
  EXPECT_EQ(read("t.csv"), table);
}

TEST_F(Faults, ReplacingAFileKeepsItsLinkAndPermissions) {
  ASSERT_EQ(::chmod(path("p.json").c_str(), 0600), 0);
  ASSERT_EQ(::symlink("p.json", path("link").c_str()), 0);
  succeed(words("t.csv --method greedy -o link"));
  checked_plan("p.json");
  struct stat status {};
  EXPECT_TRUE(::stat(path("p.json").c_str(), &status) == 0 && (status.st_mode & 0777) == 0600);
  EXPECT_TRUE(::lstat(path("link").c_str(), &status) == 0 && S_ISLNK(status.st_mode));
}

TEST_F(Faults, AClosedPipeIsAnErrorOnlyIfItLosesTheResult) {
  std::array<int, 2> ends{};
  ASSERT_EQ(::pipe(ends.data()), 0);
  ::close(ends[0]);
  EXPECT_EQ(run(kQuickRun, {.output_descriptor = ends[1], .error_descriptor = ends[1]}).code, 0);
  checked_plan("p.json");
  for (const char* line : {"t.csv --method greedy -o -", "score t.csv p.json --json"}) {
    expect_refusal(words(line), {"standard output", "Broken pipe"}, {.output_descriptor = ends[1]});
  }
  ::close(ends[1]);
}

TEST_F(Faults, AStopSignalWritesTheBestPlanSoFar) {
  for (const auto& [mode, signal] :
       {std::pair("rows", SIGINT), {"free", SIGTERM}, {"free", SIGINT}}) {
    generate(mode);
    Process process = start(words(kLongRun));
    ASSERT_TRUE(eventually([&] { return exists(kCheckpoint); }));
    const osp::Shots saved = osp::read_plan(path(kCheckpoint)).shots;
    process.send(signal);
    process.send(signal);
    EXPECT_EQ(process.wait().code, 0);
    const osp::Plan plan = checked_plan("p.json");
    EXPECT_EQ(plan.status, osp::PlanStatus::interrupted);
    EXPECT_LE(plan.shots, saved);
    EXPECT_EQ(files(), (Words{"p.json", "t.csv"}));
  }
}

TEST_F(Faults, ASignalThatTheParentIgnoredStaysIgnored) {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    ASSERT_EQ(::mkfifo(path("pipe").c_str(), 0600), 0);
    Process process = start(words("pipe --method greedy -o p.json"), {.ignored_signal = signal});
    std::ofstream writer(path("pipe"));  // opens once the program has
    process.send(signal);
    writer << read("t.csv");
    writer.close();
    EXPECT_EQ(process.wait().code, 0);
    EXPECT_EQ(checked_plan("p.json").status, osp::PlanStatus::finished) << signal;
    ::unlink(path("pipe").c_str());
  }
}

TEST_F(Faults, AnOpenDescriptorIsWrittenThrough) {
  succeed(kQuickRun);
  ASSERT_EQ(::symlink("/dev/fd/3", path("link").c_str()), 0);
  const auto in_shell = [&](const std::string& script) {
    return run({"-c", "solve() { \"$0\" t.csv --method greedy -q -o $1; }; " + script, EBLOW_SOLVE},
               {.program = "sh"});
  };
  for (const char* script :
       {"solve /dev/fd/3 3>>log", "solve /proc/self/fd/3 3>>log", "solve link 3>>log",
        "solve /dev/stderr 2>>log", "solve /dev/fd/1 >>log",
        "exec 3>>log; solve /proc/$$/fd/3; exit", "exec 3>log; echo earlier >&3; solve link"}) {
    write("log", "earlier\n");
    EXPECT_EQ(in_shell(script).code, 0) << script;
    EXPECT_EQ(read("log"), "earlier\n" + read("p.json")) << script;
  }
  for (const char* script : {"solve /dev/fd/3 3<log", "solve /dev/fd/9 9>&-"}) {
    EXPECT_PRED2(contains, in_shell(script).err, "open that descriptor for writing");
  }
  EXPECT_EQ(files(), (Words{"link", "log", "p.json", "t.csv"}));
}

TEST_F(Faults, AKilledRunGoesOnFromItsCheckpoint) {
  Process process = start(words(kLongRun));
  ASSERT_TRUE(eventually([&] { return exists(kCheckpoint); }));
  process.send(SIGKILL);
  EXPECT_EQ(process.wait().code, 128 + SIGKILL);
  EXPECT_EQ(read("p.json"), kOld);
  const osp::Plan saved = checked_plan(kCheckpoint);
  EXPECT_EQ(saved.status, osp::PlanStatus::interrupted);

  EXPECT_PRED2(contains, succeed(kQuickRun).err, "--start " + kCheckpoint);
  succeed(words("t.csv --time-limit 0 -o p.json --start " + kCheckpoint));
  EXPECT_LE(checked_plan("p.json").shots, saved.shots);
  EXPECT_FALSE(exists(kCheckpoint));
}

TEST_F(Faults, CtrlCEndsASweepWithTheSizesSoFar) {
  Process process =
      start(words("sweep t.csv --stencil 400x400 --stencil 410x410 --time-limit 400 -o c.csv"));
  ASSERT_TRUE(eventually([&] { return contains(process.err_so_far(), "bound"); }));
  process.send(SIGINT);
  EXPECT_EQ(process.wait().code, 0);
  EXPECT_EQ(words(read("c.csv")).size(), 2U);
  EXPECT_TRUE(read("c.csv").ends_with(",interrupted\n"));
}

TEST_F(Faults, CtrlCEndsTheWaitForInput) {
  for (const char* line : {"pipe -o p.json", "verify pipe p.json"}) {
    ASSERT_EQ(::mkfifo(path("pipe").c_str(), 0600), 0);
    Process process = start(words(line));
    const std::ofstream silent_writer(path("pipe"));  // opens once the program has
    process.send(SIGINT);
    const Outcome outcome = process.wait();
    EXPECT_EQ(outcome.code, 128 + SIGINT);
    EXPECT_EQ(contains(outcome.err, "before there was a result"), !contains(line, "verify"));
    ::unlink(path("pipe").c_str());
    expect_untouched();
  }
}

// Whether the process has a file of the test's folder open with more than a byte in it.
bool is_writing(const Process& process, const std::string& folder) {
  const std::string link = "/proc/" + std::to_string(process.id()) + "/fd/3";
  std::array<char, 4096> target{};
  struct stat status {};
  return ::readlink(link.c_str(), target.data(), target.size() - 1) > 0 &&
         contains(target.data(), folder.substr(folder.rfind("eblow-test"))) &&
         ::stat(link.c_str(), &status) == 0 && status.st_size > 1;
}

TEST_F(Faults, ASignalDuringAWriteLeavesOneFileWhole) {
  const Words line = words("generate --candidates 30000 --regions 40 --stencil 9x9 -o p.json");
  succeed(line);
  const std::string whole = read("p.json");
  for (const int signal : {SIGINT, SIGTERM, SIGKILL}) {
    write("p.json", kOld);
    Process process = start(line);
    while (!is_writing(process, path("")) && !process.has_ended()) ::usleep(100);
    process.send(signal);
    process.wait();
    EXPECT_TRUE(read("p.json") == kOld || read("p.json") == whole) << signal;
    EXPECT_TRUE(signal == SIGKILL || files().size() == 2) << signal;
  }
}

class Limits : public CliTest {
 protected:
  static Setting capped(rlim_t megabytes, rlim_t seconds) {
    if (kIsSanitized) return {};
    return {.memory_bytes = megabytes * kMiB, .cpu_seconds = seconds};
  }
};

TEST_F(Limits, WhatIsPastALimitIsRefusedQuicklyInLittleMemory) {
  const std::string header = "name,width,height,vsb_shots,repeats\n";
  const std::string member = eblow::testing::gzipped(std::string(4 * kMiB, '\n'));
  std::string bomb;
  while (bomb.size() < 4 * kMiB) bomb += member;  // it holds 4 GiB
  const std::vector<std::pair<std::string, std::string>> tables = {
      {header + std::string(8 * kMiB, ','), "t.csv:2: error: the line is longer than the limit"},
      {header + '"' + std::string(2 * kMiB, '\n') + '"',
       "t.csv:2: error: the line is longer than the limit"},
      {std::string(8 * kMiB, 'x'), "t.csv:1: error: the line is longer than the limit"},
      {bomb, "grows more than the limit"}};
  for (const auto& [bytes, part] : tables) {
    write("t.csv", bytes);
    expect_refusal({"t.csv"}, {part}, capped(400, 5));
  }
  ASSERT_EQ(::truncate(path("t.csv").c_str(), limits::kFileBytes + 1), 0);
  expect_refusal({"t.csv"}, {"more than the limit of 4096 MiB"}, capped(400, 5));

  write("t.csv", header);
  write("p.json", "{\"a\":" + std::string(8 * kMiB, '['));
  expect_refusal(words("verify t.csv p.json"), {"nested deeper"}, capped(400, 5));
  expect_refusal(words("generate --stencil 9x9 --candidates 5000000 --regions 4096 -o g.csv"),
                 {"limit"}, capped(400, 5));
}

TEST_F(Limits, RunningOutOfMemoryIsAMessage) {
  if (kIsSanitized) GTEST_SKIP() << "a sanitizer cannot run under a cap on memory";
  expect_refusal(words("generate --stencil 9x9 --candidates 5000000 -o g.csv"), {"out of memory"},
                 capped(100, 5));
  EXPECT_TRUE(files().empty());

  // Memory runs out in a later phase with each cap: reading, starting threads, searching.
  succeed(words("generate --stencil 2000x2000 --candidates 20000 -o t.csv"));
  for (rlim_t megabytes = 14; megabytes < 50; megabytes += 5) {
    const Outcome outcome = run(words("t.csv --time-limit 0.2 -o p.json"), capped(megabytes, 10));
    EXPECT_TRUE(outcome.code == 0 || (outcome.code == 2 && contains(outcome.err, "out of memory")))
        << megabytes << " MiB: exit " << outcome.code << '\n'
        << outcome.err;
  }
}

using SlowLimits = Limits;

// Anything quadratic would take hours.
TEST_F(SlowLimits, AMillionPlacedCandidatesAreReadAndVerified) {
  constexpr int kSide = 1000;
  std::ofstream table(path("t.csv"));
  std::ofstream plan(path("p.json"));
  table << "# stencil: 3001 x 2000\nname,width,height,blank_left,blank_right,vsb_shots,repeats\n";
  plan << R"({"shots": 1e6, "region_shots": [1e6], "placements": [)";
  for (int i = 0; i < kSide * kSide; ++i) {
    table << i << ",4,2,1,1,9,1\n";
    plan << (i > 0 ? "," : "") << R"({"name":")" << i << R"(","x":)" << i % kSide * 3 << R"(,"y":)"
         << i / kSide * 2 << '}';
  }
  table.close();
  plan << "]}" << std::flush;
  const Outcome outcome = run(words("verify t.csv p.json"), capped(1024, 30));
  EXPECT_PRED2(contains, outcome.out, "ok: 1000000 characters") << outcome.err;
}

TEST_F(Limits, ATableOf256RegionsIsPlanned) {
  succeed(words("generate --stencil 200x200 --candidates 60 --regions 256 -o t.csv"));
  succeed(words("t.csv --effort 0.01 -o p.json"));
  expect_legal("t.csv", "p.json");
}

}  // namespace
}  // namespace eblow::cli::testing
