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

  // `work` is about the number of nonzeros touched since the last call. The clock and the
  // caller's should_stop are consulted only when enough of it has added up.
  bool should_stop(std::size_t work) {
    unpolled_work_ += work;
    if (unpolled_work_ >= kWorkPerPoll) poll();
    return stopped();
  }
  // As should_stop(), and also enforces the iteration limit.
  bool forbids_pivot(std::size_t work);

  void count_pivot() { ++iterations_; }
  // True when there is a listener, and it has not heard from us for a while.
  bool wants_progress() const { return options_.on_progress && iterations_ >= next_report_; }
  void report(std::string_view phase, double objective, double infeasibility);

  bool stopped() const { return stop_reason_.has_value(); }
  // Only when stopped().
  Status stop_reason() const { return stop_reason_.value_or(Status::interrupted); }
  std::int64_t iterations() const { return iterations_; }
  double seconds() const;

 private:
  static constexpr std::size_t kWorkPerPoll = 20'000;

  void poll();

  const Options& options_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::size_t unpolled_work_ = kWorkPerPoll;
  std::int64_t iterations_ = 0;
  std::int64_t next_report_ = 0;
  std::optional<Status> stop_reason_;
};

}  // namespace eblow::lp
