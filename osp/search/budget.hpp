#pragma once

#include <atomic>
#include <chrono>
#include <optional>

#include "osp/model/options.hpp"

namespace eblow::osp {

// The wall-clock limit of a run, and the user's interrupt. Safe to ask from any thread.
class Deadline {
 public:
  explicit Deadline(const Options& options);

  double elapsed() const;
  // Absent without a time limit.
  std::optional<double> remaining() const;
  bool is_interrupted() const;
  bool is_out_of_time() const { return limit_ && elapsed() >= *limit_; }
  bool has_passed() const { return is_interrupted() || is_out_of_time(); }

  // One that passes after this share of the remaining time. Without a limit, it has none either.
  Deadline share(double time_share) const;
  // The share of the remaining time that so many seconds are, at most 1.
  double share_for(double seconds) const;

 private:
  std::chrono::steady_clock::time_point began_;
  std::optional<double> limit_;
  const std::atomic<bool>* interrupt_;
};

// What one phase may spend: a fixed amount of work, or, under a time limit, a share of the time
// that remains, however much work that allows. Without a share, the work stays fixed and the limit
// only cuts it short.
class Budget {
 public:
  Budget(const Deadline& deadline, double work, std::optional<double> time_share);

  // From 0 at the phase's start to 1 at its end.
  double progress(double work_done) const;
  bool is_spent(double work_done) const { return progress(work_done) >= 1; }

 private:
  Deadline deadline_;
  double work_;
  std::optional<double> seconds_;
};

}  // namespace eblow::osp
