#pragma once

#include <gtest/gtest.h>
#include <sys/resource.h>
#include <sys/types.h>

#include <functional>
#include <string>
#include <string_view>
#include <vector>

// Runs eblow-solve as a user does: as a process, in a folder of its own.
namespace eblow::cli::testing {

using Words = std::vector<std::string>;

struct Outcome {
  int code = -1;  // 128 + N for death by signal N
  std::string out{};
  std::string err{};
  double cpu_seconds = 0;
};

// The circumstances of a run.
struct Setting {
  std::string program = EBLOW_SOLVE;  // another is looked for on the PATH
  Words environment{};                // "NAME=value"
  rlim_t memory_bytes = RLIM_INFINITY;
  rlim_t file_bytes = RLIM_INFINITY;
  rlim_t cpu_seconds = 300;
  bool obeys_permissions = false;  // even as root
  int output_descriptor = -1;      // in place of capturing standard output
  int error_descriptor = -1;
  int ignored_signal = 0;
};

// Killed when it goes out of scope.
class Process {
 public:
  Process(const std::string& folder, const Words& arguments, const Setting& setting);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  pid_t id() const { return id_; }
  void send(int signal) const;
  std::string err_so_far() const;
  bool has_ended() const;
  Outcome wait();

 private:
  int out_;
  int err_;
  pid_t id_;
};

class CliTest : public ::testing::Test {
 protected:
  CliTest();
  ~CliTest() override;

  // Relative names are in the test's folder, for the program too.
  std::string path(const std::string& name) const;
  void write(const std::string& name, std::string_view bytes) const;
  std::string read(const std::string& name) const;
  bool exists(const std::string& name) const;
  // Sorted, hidden ones included.
  Words files() const;

  Process start(const Words& arguments, const Setting& setting = {}) const;
  Outcome run(const Words& arguments, const Setting& setting = {}) const;
  // Expects exit code 0.
  Outcome succeed(const Words& arguments) const;
  // Expects exit code 2, and a message that has all these parts and a fix.
  void expect_refusal(const Words& arguments, const Words& parts,
                      const Setting& setting = {}) const;
  // Expects that `verify` accepts the plan, and so does the independent judge where it is present.
  void expect_legal(const std::string& table, const std::string& plan) const;

 private:
  std::string folder_;
};

// "a b" as {"a", "b"}.
Words words(std::string_view line);

bool contains(std::string_view text, std::string_view part);

// Polls for up to half a minute.
bool eventually(const std::function<bool()>& holds);

// Sanitizers reserve far more address space than any cap allows.
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
inline constexpr bool kIsSanitized = true;
#elif defined(__has_feature)
inline constexpr bool kIsSanitized =
    __has_feature(address_sanitizer) || __has_feature(thread_sanitizer);
#else
inline constexpr bool kIsSanitized = false;
#endif

}  // namespace eblow::cli::testing
