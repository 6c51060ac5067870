#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "lp/core/solution.hpp"

namespace eblow::lp {

// Counts the pivots and the time of one solve, enforces its limits and passes on its progress.
// Once it has said stop, it keeps saying so.
class Monitor {
 public:
  // `options` must outlive the monitor.
  explicit Monitor(const Options& options) : options_(options) {}

  // `work` is what was done since the last call, in units of one nonzero in a sparse loop, which is
  // about a nanosecond. The clock and the caller's should_stop are consulted only when enough of it
  // has added up.
  bool should_stop(std::size_t work) {
    work_ += work;
    unpolled_work_ += work;
    if (unpolled_work_ >= kWorkPerPoll) poll();
    return stopped();
  }
  bool should_stop_now() {
    poll();
    return stopped();
  }
  // As should_stop(), and also enforces the iteration limit.
  bool forbids_pivot(std::size_t work);

  void count_pivot() { ++iterations_; }
  void count_pivots(std::int64_t count) { iterations_ += count; }
  // True when there is a listener, and it has not heard from us for a while.
  bool wants_progress() const { return options_.on_progress && iterations_ >= next_report_; }
  void report(std::string_view phase, double objective, double infeasibility);
  // Reports, however soon after the last time, if there is a listener.
  void announce(std::string_view phase, double objective, double infeasibility) const;

  bool stopped() const { return stop_reason_.has_value(); }
  // Only when stopped().
  Status stop_reason() const { return stop_reason_.value_or(Status::interrupted); }
  std::int64_t iterations() const { return iterations_; }
  double work() const { return static_cast<double>(work_); }
  double seconds() const;
  const Options& options() const { return options_; }

 private:
  static constexpr std::size_t kWorkPerPoll = 20'000;

  void poll();

  const Options& options_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::size_t unpolled_work_ = kWorkPerPoll;
  std::uint64_t work_ = 0;
  std::int64_t iterations_ = 0;
  std::int64_t next_report_ = 0;
  std::optional<Status> stop_reason_;
};

}  // namespace eblow::lp
