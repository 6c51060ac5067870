#pragma once

#include <sys/types.h>

#include <cstdint>
#include <functional>
#include <vector>

// Watches and breaks the system calls of a child process.
namespace eblow::cli::testing {

struct SystemCall {
  pid_t process = 0;
  long number = 0;
  std::uint64_t first_argument = 0;
};

// Runs the work in a child, which stands still before each of its system calls while `before` looks
// on. Returns its exit code: 0, or 2 if the work threw. Returns kCannotTrace where that is barred.
inline constexpr int kCannotTrace = 77;
int trace(const std::function<void()>& work, const std::function<void(const SystemCall&)>& before);

// From now on, these calls fail in this process with this errno.
void make_fail(const std::vector<long>& calls, int error);

}  // namespace eblow::cli::testing
