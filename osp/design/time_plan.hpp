#pragma once

#include <atomic>

#include "osp/job/kind_work.hpp"
#include "osp/model/plan.hpp"

namespace eblow::osp::design {

// Divides a time limit among learning, placing and writing, and answers an interrupt.
// Only written jobs are a result. So learning and placing stop early enough to write them, and an
// interrupt lets them be written if that takes a few seconds at most.
class TimePlan {
 public:
  // Thrown by learning_poll().
  struct StopLearning {};

  // Keeps references to both.
  TimePlan(const DesignOptions& options, const Control& control);

  // What all jobs that will be written weigh, and how many characters will be placed.
  void expect(double weight, double characters);
  // A round of learning has ended, so there are characters worth keeping. Its time foretells that
  // of all other work.
  void note_round(double sample_weight, double seconds);

  double elapsed() const { return deadline_.elapsed(); }
  bool has_limit() const { return options_.time_limit.has_value(); }
  // The weight of all further rounds that would leave time for the jobs.
  double affordable_weight() const;
  // From here on, the result is not what more time would have given.
  void note_limit_reached() { has_reached_limit_ = true; }

  // Both throw Interrupted where an interrupt leaves no result. The first rounds are needed for any
  // stencil, and may take time that the jobs would like.
  Poll learning_poll(bool is_needed);
  layout::Pace writing_pace();

  Options planning_options() const;
  PlanStatus status() const;

 private:
  void answer_interrupt();
  double writing_seconds() const;
  double spare_seconds() const;

  const DesignOptions& options_;
  const Control& control_;
  const Deadline& deadline_;
  double weight_ = 0;
  double characters_ = 0;
  double seconds_per_weight_ = 0;  // of a round; 0 before the first
  std::atomic<bool> has_reached_limit_ = false;
  std::atomic<bool> has_answered_ = false;
};

}  // namespace eblow::osp::design
