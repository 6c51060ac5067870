#include "tests/cli/harness.hpp"

#include <fcntl.h>
#include <linux/capability.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace eblow::cli::testing {
namespace {

constexpr int kNotStarted = 127;
constexpr int kSignalBase = 128;

std::string read_whole(const std::string& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

std::string captured(int descriptor) {
  return read_whole("/proc/self/fd/" + std::to_string(descriptor));
}

void limit(int resource, rlim_t value) {
  const rlimit both{value, value};
  if (value != RLIM_INFINITY) ::setrlimit(resource, &both);
}

double seconds(timeval time) { return time.tv_sec + time.tv_usec / 1e6; }

}  // namespace

Process::Process(const std::string& folder, const Words& arguments, const Setting& setting)
    : out_(::memfd_create("out", MFD_CLOEXEC)), err_(::memfd_create("err", MFD_CLOEXEC)) {
  Words line = {"env"};
  line.insert(line.end(), setting.environment.begin(), setting.environment.end());
  if (setting.environment.empty()) line.clear();
  line.push_back(setting.program);
  line.insert(line.end(), arguments.begin(), arguments.end());
  std::vector<char*> argv;
  for (std::string& word : line) argv.push_back(word.data());
  argv.push_back(nullptr);

  id_ = ::fork();
  if (id_ < 0) throw std::runtime_error("cannot start a process");
  if (id_ > 0) return;
  ::dup2(::open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
  ::dup2(setting.output_descriptor < 0 ? out_ : setting.output_descriptor, STDOUT_FILENO);
  ::dup2(setting.error_descriptor < 0 ? err_ : setting.error_descriptor, STDERR_FILENO);
  if (setting.obeys_permissions) ::prctl(PR_CAPBSET_DROP, CAP_DAC_OVERRIDE, 0, 0, 0);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    std::signal(signal, signal == setting.ignored_signal ? SIG_IGN : SIG_DFL);
  }
  limit(RLIMIT_AS, setting.memory_bytes);
  limit(RLIMIT_FSIZE, setting.file_bytes);
  limit(RLIMIT_CPU, setting.cpu_seconds);
  if (::chdir(folder.c_str()) == 0) ::execvp(argv[0], argv.data());
  ::_exit(kNotStarted);
}

Process::~Process() {
  if (id_ > 0) {
    send(SIGKILL);
    ::waitpid(id_, nullptr, 0);
  }
  ::close(out_);
  ::close(err_);
}

void Process::send(int signal) const {
  if (id_ > 0) ::kill(id_, signal);
}

std::string Process::err_so_far() const { return captured(err_); }

bool Process::has_ended() const {
  siginfo_t info{};
  return ::waitid(P_PID, id_, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0;
}

Outcome Process::wait() {
  int status = 0;
  rusage usage{};
  ::wait4(id_, &status, 0, &usage);
  id_ = 0;
  return {.code = WIFEXITED(status) ? WEXITSTATUS(status) : kSignalBase + WTERMSIG(status),
          .out = captured(out_),
          .err = captured(err_),
          .cpu_seconds = seconds(usage.ru_utime) + seconds(usage.ru_stime)};
}

CliTest::CliTest() : folder_(::testing::TempDir() + "eblow-test-XXXXXX") {
  if (::mkdtemp(folder_.data()) == nullptr) throw std::runtime_error("cannot make " + folder_);
}

CliTest::~CliTest() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

std::string CliTest::path(const std::string& name) const {
  return name.starts_with('/') ? name : folder_ + '/' + name;
}

void CliTest::write(const std::string& name, std::string_view bytes) const {
  std::ofstream(path(name), std::ios::binary) << bytes;
}

std::string CliTest::read(const std::string& name) const { return read_whole(path(name)); }

bool CliTest::exists(const std::string& name) const {
  return ::access(path(name).c_str(), F_OK) == 0;
}

Words CliTest::files() const {
  Words names;
  for (const auto& entry : std::filesystem::directory_iterator(folder_)) {
    names.push_back(entry.path().filename());
  }
  std::sort(names.begin(), names.end());
  return names;
}

Process CliTest::start(const Words& arguments, const Setting& setting) const {
  return {folder_, arguments, setting};
}

Outcome CliTest::run(const Words& arguments, const Setting& setting) const {
  return start(arguments, setting).wait();
}

Outcome CliTest::succeed(const Words& arguments) const {
  Outcome outcome = run(arguments);
  EXPECT_EQ(outcome.code, 0) << ::testing::PrintToString(arguments) << '\n'
                             << outcome.out << outcome.err;
  return outcome;
}

void CliTest::expect_refusal(const Words& arguments, const Words& parts,
                             const Setting& setting) const {
  SCOPED_TRACE(::testing::PrintToString(arguments));
  const Outcome outcome = run(arguments, setting);
  EXPECT_EQ(outcome.code, 2) << outcome.err;
  EXPECT_PRED2(contains, outcome.err, "fix: ");
  for (const std::string& part : parts) EXPECT_PRED2(contains, outcome.err, part);
}

void CliTest::expect_legal(const std::string& table, const std::string& plan) const {
  succeed({"verify", table, plan});
  const std::string judge = EBLOW_SHARED_DIR "/check_plan.py";
  if (!exists(judge)) return;
  const Outcome verdict = run({"-S", judge, table, plan}, {.program = "python3"});
  EXPECT_TRUE(verdict.code == 0 || verdict.code == kNotStarted) << verdict.err;
}

Words words(std::string_view line) {
  std::istringstream stream{std::string(line)};
  Words all;
  for (std::string word; stream >> word;) all.push_back(word);
  return all;
}

bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

bool eventually(const std::function<bool()>& holds) {
  constexpr int kPolls = 6000;
  constexpr useconds_t kMicrosecondsBetweenPolls = 5000;
  for (int poll = 0; poll < kPolls && !holds(); ++poll) ::usleep(kMicrosecondsBetweenPolls);
  return holds();
}

}  // namespace eblow::cli::testing
