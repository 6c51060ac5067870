#pragma once

#include <chrono>
#include <optional>

#include "osp/job/kind_work.hpp"
#include "osp/model/plan.hpp"

namespace eblow::osp::design {

// Divides a time limit among learning, planning and writing, and answers an interrupt.
// Only written jobs are a result. So learning and planning stop early enough to write them, and an
// interrupt lets them be written if that takes a few seconds at most.
class TimePlan {
 public:
  // Thrown by learning_poll().
  struct StopLearning {};

  explicit TimePlan(const DesignOptions& options);

  // What the jobs weigh, and later how long a sample of them took to merge.
  void expect(double weight) { weight_ = weight; }
  void calibrate(double sample_weight, double seconds);
  // From here on there are characters worth keeping.
  void note_characters() { has_characters_ = true; }

  double elapsed() const;
  bool has_limit() const { return options_.time_limit.has_value(); }
  // The weight of a sample that there is time to learn from.
  double affordable_sample() const;
  std::optional<double> planning_seconds() const;

  // Both throw Interrupted where an interrupt leaves no result.
  Poll learning_poll() const;
  layout::Pace writing_pace() const;

  PlanStatus status() const;

 private:
  bool is_interrupted() const;
  double writing_seconds() const { return weight_ * seconds_per_weight_; }
  double spare_seconds() const;

  const DesignOptions& options_;
  std::chrono::steady_clock::time_point began_;
  double weight_ = 0;
  double seconds_per_weight_;
  bool has_characters_ = false;
};

}  // namespace eblow::osp::design
