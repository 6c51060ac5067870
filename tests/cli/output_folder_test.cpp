#include "cli/system/output_folder.hpp"

#include <sys/syscall.h>

#include <csignal>
#include <filesystem>
#include <map>
#include <utility>

#include "lp/support/input_error.hpp"
#include "tests/cli/harness.hpp"
#include "tests/cli/system_calls.hpp"

namespace eblow::cli::testing {
namespace {

namespace fs = std::filesystem;

using Contents = std::map<std::string, std::string>;

const Contents kFirstRun = {
    {"stencil.gds", "1"}, {"job-1.gds", "1"}, {"a/job-1.gds", "1"}, {"b/job-1.gds", "1"}};
const Contents kSecondRun = {{"stencil.gds", "2"}, {"job-2.gds", "2"}, {"c/job-1.gds", "2"}};
const Contents kForeign = {{"notes.txt", "mine"}, {"job-9.gds", "mine"}, {"a/own.gds", "mine"}};

#ifdef SYS_symlink
const std::vector<long> kSymlinkCalls = {SYS_symlink, SYS_symlinkat};
const std::vector<long> kFolderCalls = {SYS_mkdir, SYS_mkdirat};
#else
const std::vector<long> kSymlinkCalls = {SYS_symlinkat};
const std::vector<long> kFolderCalls = {SYS_mkdirat};
#endif

bool is_layout(const std::string& name) { return name.ends_with(".gds"); }

Contents beside_foreign(Contents results) {
  results.insert(kForeign.begin(), kForeign.end());
  return results;
}

class ResultFolder : public CliTest {
 protected:
  void SetUp() override {
    publish("out", kFirstRun);
    for (const auto& [name, bytes] : kForeign) write("out/" + name, bytes);
  }

  void publish(const std::string& name, const Contents& results) const {
    OutputFolder folder(path(name), is_layout);
    for (const auto& [result, bytes] : results) folder.write(result, bytes);
    folder.commit();
  }

  // What a reader finds under the names that are not hidden.
  Contents visible(const std::string& folder) const {
    Contents found;
    for (const auto& entry : fs::recursive_directory_iterator(path(folder))) {
      const std::string name = entry.path().lexically_relative(path(folder));
      if (name[0] != '.' && entry.is_regular_file()) found[name] = read(entry.path());
    }
    return found;
  }

  // Every entry, and where it leads if it is a link.
  Contents entries(const std::string& folder) const {
    Contents found;
    for (const auto& entry : fs::recursive_directory_iterator(path(folder))) {
      found[entry.path().lexically_relative(path(folder))] =
          entry.is_symlink() ? fs::read_symlink(entry) : "";
    }
    return found;
  }

  // A copy of the folder between two system calls is what SIGKILL would leave.
  void expect_recovery_at_every_moment(const std::function<void()>& prepare,
                                       const std::function<void()>& check_moment) const {
    const Contents before = entries("out");
    Contents last;
    std::vector<Contents> recovered;
    const auto work = [&] {
      prepare();
      publish("out", kSecondRun);
    };
    const int code = trace(work, [&](const SystemCall&) {
      if (std::exchange(last, entries("out")) == last) return;
      check_moment();
      fs::remove_all(path("copy"));
      fs::copy(path("out"), path("copy"),
               fs::copy_options::recursive | fs::copy_options::copy_symlinks);
      const OutputFolder next_run(path("copy"), is_layout);
      recovered.push_back(entries("copy"));
      EXPECT_EQ(visible("copy"),
                beside_foreign(next_run.holds_earlier("job-2.gds") ? kSecondRun : kFirstRun));
    });
    if (code == kCannotTrace) GTEST_SKIP() << "this process may not trace another";
    EXPECT_EQ(code, 0);
    EXPECT_GT(recovered.size(), 20U);
    for (const Contents& state : recovered) {
      EXPECT_TRUE(state == before || state == last) << ::testing::PrintToString(state);
    }
  }
};

TEST_F(ResultFolder, NewResultsReplaceAllEarlierOnesAndNothingElse) {
  publish("out/", kSecondRun);
  EXPECT_EQ(visible("out"), beside_foreign(kSecondRun));
  EXPECT_FALSE(exists("out/b"));
  EXPECT_EQ(read("out/.eblow-results"), "c/job-1.gds\njob-2.gds\nstencil.gds\n");
  EXPECT_EQ(entries("out").size(), 9U);
  for (const auto& [name, link] : entries("out")) EXPECT_EQ(link, "") << name;
}

TEST_F(ResultFolder, WithoutACommitNothingIsLeft) {
  const Contents before = entries(".");
  for (const char* name : {"out", "new"}) {
    OutputFolder folder(path(name), is_layout);
    folder.open("d/job-1.gds").write("part");
  }
  EXPECT_EQ(entries("."), before);
}

using SlowResultFolder = ResultFolder;

TEST_F(SlowResultFolder, AKillAtAnyMomentLeavesOneRunWhole) {
  expect_recovery_at_every_moment(
      [] {},
      [&] {
        const Contents now = visible("out");
        EXPECT_TRUE(now == beside_foreign(kFirstRun) || now == beside_foreign(kSecondRun))
            << ::testing::PrintToString(now);
      });
}

TEST_F(SlowResultFolder, WithoutLinksTwoRunsAreStillNeverMixed) {
  expect_recovery_at_every_moment([] { make_fail(kSymlinkCalls, EPERM); },
                                  [&] {
                                    std::set<std::string> runs;
                                    for (const auto& [name, bytes] : visible("out"))
                                      runs.insert(bytes);
                                    EXPECT_FALSE(runs.contains("1") && runs.contains("2"));
                                  });
}

TEST_F(ResultFolder, AFailureAtAnyStepChangesNothing) {
  const Contents before = entries(".");
  for (const std::vector<long>& calls :
       {kSymlinkCalls, kFolderCalls, {SYS_write}, {SYS_fsync}, {SYS_linkat}}) {
    if (kIsSanitized && calls[0] == SYS_write) continue;  // it probes memory with write()
    for (const char* name : {"out", "new"}) {
      const auto work = [&] {
        make_fail(calls, ENOSPC);
        publish(name, kSecondRun);
      };
      const int code = trace(work, [](const SystemCall&) {});
      if (code == kCannotTrace) GTEST_SKIP() << "this process may not trace another";
      EXPECT_EQ(code, 2);
      EXPECT_EQ(entries("."), before) << calls[0];
      EXPECT_EQ(visible("out"), beside_foreign(kFirstRun));
    }
  }
}

TEST_F(ResultFolder, CtrlCWaitsForTheSwitchToEnd) {
  const auto work = [&] {
    std::signal(SIGINT, SIG_DFL);
    install_signal_handlers();
    publish("out", kSecondRun);
  };
  bool is_sent = false;
  const int code = trace(work, [&](const SystemCall& call) {
    if (exists("out/.eblow-switch") && !std::exchange(is_sent, true)) ::kill(call.process, SIGINT);
  });
  if (code == kCannotTrace) GTEST_SKIP() << "this process may not trace another";
  EXPECT_EQ(code, 128 + SIGINT);
  EXPECT_EQ(visible("out"), beside_foreign(kSecondRun));
  EXPECT_FALSE(exists("out/.eblow-switch"));
}

TEST_F(ResultFolder, ADoctoredListRemovesNothingElse) {
  write("outside.gds", "mine");
  fs::create_directory_symlink("..", path("out/up"));
  write("out/.eblow-results",
        "notes.txt\n../outside.gds\nup/outside.gds\n\n" + path("outside.gds") + '\n');
  publish("out", kSecondRun);
  EXPECT_TRUE(exists("outside.gds") && exists("out/notes.txt"));
}

TEST_F(ResultFolder, KnowsWhichFilesItWouldSpoil) {
  fs::create_symlink("out/stencil.gds", path("link"));
  const OutputFolder folder(path("out"), is_layout);
  EXPECT_TRUE(folder.holds_earlier("a/job-1.gds"));
  EXPECT_FALSE(folder.holds_earlier("job-9.gds"));
  EXPECT_TRUE(folder.would_spoil(path("link"), {}));
  EXPECT_FALSE(folder.would_spoil(path("out/job-9.gds"), {"job-2.gds"}));
  EXPECT_THROW(folder.check({"job-9.gds"}, {path("out/a/../job-9.gds")}), InputError);
}

TEST_F(ResultFolder, WhatCannotBeWrittenIsRefusedAtOnce) {
  for (const char* name : {"absent/out", "out/notes.txt", "out/notes.txt/x", "/proc/out"}) {
    EXPECT_THROW(OutputFolder(path(name), is_layout), InputError) << name;
  }
  OutputFolder folder(path("out"), is_layout);
  for (const char* name : {"a", "notes.txt/job-1.gds", "../job-1.gds"}) {
    EXPECT_THROW(folder.open(name), InputError) << name;
  }
}

TEST_F(ResultFolder, OnlyAbandonedTemporaryFilesAreCleared) {
  write("out/.eblow-1-a.tmp", "of a killed process");
  const auto work = [&] {
    make_fail({SYS_faccessat,
#ifdef SYS_access
               SYS_access
#endif
              },
              ENOENT);  // as without /proc, so that files have names from the start
    OutputFile part(path("out/part"));
    part.write("whole");
    publish("out", kSecondRun);
    part.commit();
  };
  if (trace(work, [](const SystemCall&) {}) == kCannotTrace) GTEST_SKIP() << "cannot trace";
  EXPECT_EQ(read("out/part"), "whole");
  EXPECT_FALSE(exists("out/.eblow-1-a.tmp"));
}

}  // namespace
}  // namespace eblow::cli::testing
