#include "osp/design/time_plan.hpp"

#include <tbb/task_arena.h>

#include "lp/support/interrupt.hpp"

namespace eblow::osp::design {
namespace {

// On one thread, until a sample has been timed.
constexpr double kSecondsPerWeight = 6e-6;
// Writing a job, and the first rounds of learning, take so many times as long as merging.
constexpr double kWritingOverMerging = 7;
constexpr double kLearningOverWriting = 6;
constexpr double kLearningShare = 0.8;  // of the time that writing leaves
constexpr double kMostPlanningSeconds = 60;
constexpr double kLongestWritingAfterAnInterrupt = 10;

}  // namespace

TimePlan::TimePlan(const DesignOptions& options)
    : options_(options),
      began_(options.began.value_or(std::chrono::steady_clock::now())),
      seconds_per_weight_(kSecondsPerWeight / tbb::this_task_arena::max_concurrency()) {}

void TimePlan::calibrate(double sample_weight, double seconds) {
  if (sample_weight > 0) seconds_per_weight_ = kWritingOverMerging * seconds / sample_weight;
}

double TimePlan::elapsed() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count();
}

bool TimePlan::is_interrupted() const {
  return options_.job.interrupt != nullptr &&
         options_.job.interrupt->load(std::memory_order_relaxed);
}

double TimePlan::spare_seconds() const {
  if (!has_limit()) return std::numeric_limits<double>::infinity();
  return std::max(*options_.time_limit - writing_seconds() - elapsed(), 0.0);
}

double TimePlan::affordable_sample() const {
  return spare_seconds() / (kLearningOverWriting * seconds_per_weight_);
}

std::optional<double> TimePlan::planning_seconds() const {
  if (!has_limit()) return std::nullopt;
  return std::min(kLearningShare * spare_seconds(), kMostPlanningSeconds);
}

Poll TimePlan::learning_poll() const {
  return [this, end = elapsed() + kLearningShare * spare_seconds()] {
    writing_pace().poll();
    if (is_interrupted() || elapsed() >= end) throw StopLearning{};
  };
}

layout::Pace TimePlan::writing_pace() const {
  const auto poll = [this] {
    if (!has_characters_ || writing_seconds() > kLongestWritingAfterAnInterrupt) {
      throw_if_interrupted(options_.job.interrupt);
    }
  };
  return {poll, [this] { return has_limit() && elapsed() >= *options_.time_limit; }};
}

PlanStatus TimePlan::status() const {
  if (is_interrupted()) return PlanStatus::interrupted;
  return has_limit() ? PlanStatus::time_limit : PlanStatus::finished;
}

}  // namespace eblow::osp::design
