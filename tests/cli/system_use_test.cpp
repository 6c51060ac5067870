// What the program asks of the system, seen call by call.
#include <sched.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <filesystem>
#include <sstream>

#include "tests/cli/harness.hpp"
#include "tests/cli/system_calls.hpp"

namespace eblow::cli::testing {
namespace {

class SystemUse : public CliTest {
 protected:
  void SetUp() override {
    std::filesystem::copy_file(EBLOW_SOURCE_DIR "/data/chip.gds", path("chip.gds"));
    if (kIsSanitized) GTEST_SKIP() << "a sanitizer traces the process itself";
    if (watch("--version", [](const SystemCall&) {}) == kCannotTrace) {
      GTEST_SKIP() << "this process may not trace another";
    }
  }

  int watch(const std::string& line, const std::function<void(const SystemCall&)>& before) const {
    return trace(
        [&] {
          const std::string script = "cd \"$1\" && exec \"$0\" " + line + " >>log 2>&1";
          ::execlp("sh", "sh", "-c", script.c_str(), EBLOW_SOLVE, path("").c_str(), nullptr);
        },
        before);
  }

  int threads_started(const std::string& line) const {
    int count = 0;
    const int code = watch(line, [&](const SystemCall& call) {
      count += call.number == SYS_clone || call.number == SYS_clone3 ? 1 : 0;
    });
    EXPECT_EQ(code, 0) << line << '\n' << read("log");
    return count;
  }
};

TEST_F(SystemUse, OneThreadMeansOneInEveryPhase) {
  std::istringstream runs(read(EBLOW_SOURCE_DIR "/tests/threads/runs.txt"));
  for (std::string line; std::getline(runs, line);) {
    if (line.starts_with('#')) continue;
    EXPECT_EQ(threads_started(line + " --threads 1"), 0) << line;
  }
  cpu_set_t cores;
  if (::sched_getaffinity(0, sizeof cores, &cores) == 0 && CPU_COUNT(&cores) > 1) {
    EXPECT_GT(threads_started("rows.csv --method greedy --threads 2"), 0);
  }
}

// A power cut must not find the checkpoint gone, and the plan not yet there.
TEST_F(SystemUse, ThePlanIsOnDiskBeforeItsCheckpointGoes) {
  succeed(words("generate --candidates 60 --stencil 170x170 -o t.csv"));
  bool is_safe = false;
  const auto note_sync = [&](const SystemCall& call) {
    if (call.number != SYS_fsync || !exists("p.json") || !exists("p.json.checkpoint.json")) return;
    is_safe |=
        std::filesystem::equivalent(path(""), "/proc/" + std::to_string(call.process) + "/fd/" +
                                                  std::to_string(call.first_argument));
  };
  EXPECT_EQ(watch("t.csv --method greedy --checkpoint-interval 0 -o p.json", note_sync), 0);
  EXPECT_TRUE(is_safe);
  EXPECT_FALSE(exists("p.json.checkpoint.json"));
}

}  // namespace
}  // namespace eblow::cli::testing
