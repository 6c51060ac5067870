#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>

#include "osp/model/job_options.hpp"
#include "osp/model/options.hpp"

// How any long run is limited, interrupted and watched. All of it is safe from any thread.
namespace eblow::osp {

// The wall-clock limit of a run, and the user's interrupt.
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

// Called between steps of long work. It stops the work by throwing.
using Poll = std::function<void()>;

// A run on layouts: its deadline, and who hears of its progress and warnings, one at a time.
class Control {
 public:
  // Of the options it takes the interrupt and the listeners.
  explicit Control(const JobOptions& options = {});
  explicit Control(const DesignOptions& options);

  const Deadline& deadline() const { return deadline_; }
  // Throws Interrupted once the user has asked for that. It keeps a reference to this.
  Poll poll() const;

  void progress(std::string_view phase, std::size_t done = 0, std::size_t total = 1) const;
  void warn(const std::string& message) const;

 private:
  Deadline deadline_;
  decltype(JobOptions::on_progress) on_progress_;
  decltype(JobOptions::on_warning) on_warning_;
  mutable std::mutex mutex_;
};

}  // namespace eblow::osp
