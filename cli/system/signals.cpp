#include "cli/system/signals.hpp"

#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdint>
#include <ctime>
#include <stdexcept>
#include <string_view>
#include <tuple>
#include <utility>

namespace eblow::cli {
namespace {

constexpr std::size_t kMostUnfinishedFiles = 4096;
// Tools such as `timeout` send one signal twice, to the process and to its group.
constexpr std::int64_t kEchoMilliseconds = 1000;

std::array<std::atomic<const char*>, kMostUnfinishedFiles> unfinished_files{};
enum class Answer { die, explain_and_die, set_flag };
std::atomic<Answer> answer{Answer::die};
std::atomic<bool> is_interrupted{false};
std::atomic<bool> is_delaying{false};
std::atomic<int> delayed_signal{0};
std::atomic<int> first_signal{SIGINT};
std::atomic<std::int64_t> first_signal_time{0};

std::int64_t milliseconds_now() {
  timespec now{};
  ::clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1000 + now.tv_nsec / 1'000'000;
}

void set_action(int signal, void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART | SA_NODEFER;
  ::sigaction(signal, &action, nullptr);
}

[[noreturn]] void die_of(int signal) {
  constexpr int kShellSignalBase = 128;
  remove_unfinished_files();
  set_action(signal, SIG_DFL);
  ::raise(signal);
  // The first process of a container outlives a signal that it has no handler for.
  ::_exit(kShellSignalBase + signal);
}

void say_there_is_no_result() {
  constexpr std::string_view kText = "interrupted before there was a result; nothing was written\n";
  static std::atomic<bool> is_said{false};
  if (!is_said.exchange(true)) std::ignore = ::write(STDERR_FILENO, kText.data(), kText.size());
}

void die_unless_delaying(int signal) {
  delayed_signal = signal;
  if (!is_delaying) die_of(signal);
}

void on_stop_signal(int signal) {
  if (is_interrupted && milliseconds_now() - first_signal_time < kEchoMilliseconds) return;
  if (answer == Answer::explain_and_die) say_there_is_no_result();
  if (is_interrupted || answer != Answer::set_flag) return die_unless_delaying(signal);
  first_signal = signal;
  first_signal_time = milliseconds_now();
  is_interrupted = true;
}

bool is_ignored(int signal) {
  struct sigaction action {};
  return ::sigaction(signal, nullptr, &action) == 0 && action.sa_handler == SIG_IGN;
}

}  // namespace

void install_signal_handlers() {
  // nohup ignores SIGHUP, and a script ignores SIGINT for its background jobs.
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    if (!is_ignored(signal)) set_action(signal, on_stop_signal);
  }
  set_action(SIGPIPE, SIG_IGN);
  set_action(SIGXFSZ, SIG_IGN);
}

const std::atomic<bool>& stop_gracefully() {
  answer = Answer::set_flag;
  return is_interrupted;
}

void stop_at_once() { answer = Answer::die; }

void stop_without_result() { answer = Answer::explain_and_die; }

void die_of_interrupt() {
  say_there_is_no_result();
  die_of(first_signal);
}

void remove_unfinished_files() {
  for (const std::atomic<const char*>& slot : unfinished_files) {
    if (const char* path = slot) ::unlink(path);
  }
}

SignalDelay::SignalDelay() { is_delaying = true; }

SignalDelay::~SignalDelay() {
  is_delaying = false;
  if (delayed_signal != 0) die_of(delayed_signal);
}

UnfinishedFile::UnfinishedFile(std::string path) : path_(std::move(path)) {
  for (std::atomic<const char*>& slot : unfinished_files) {
    const char* vacant = nullptr;
    if (slot.compare_exchange_strong(vacant, path_.c_str())) return;
  }
  throw std::logic_error("too many files are being written at once");
}

UnfinishedFile::~UnfinishedFile() {
  ::unlink(path());
  for (std::atomic<const char*>& slot : unfinished_files) {
    if (slot == path()) slot = nullptr;
  }
}

}  // namespace eblow::cli
