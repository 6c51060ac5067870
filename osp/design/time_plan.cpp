#include "osp/design/time_plan.hpp"

#include <limits>

#include "lp/support/interrupt.hpp"
#include "osp/design/learning.hpp"

namespace eblow::osp::design {
namespace {

// Writing and checking a job, over a round of learning on the same weight. On the public chips it
// is 0.5 to 1.3.
constexpr double kWritingOverARound = 1.2;
// The share of the limit after which even the first rounds stop, so that a plain job is in time.
constexpr double kNeededRoundsShare = 0.75;
// A job that ends a little late is better than one whose last tiles have no characters.
constexpr double kLateShare = 1.1;
// More effort than this places no more characters, since a shortlist is little more than a stencil.
constexpr double kPlanningEffort = 0.1;
// Placing one character at an effort of 1 takes as long as a round on this weight.
constexpr double kWeightPerPlacedCharacter = 1200;
// A user who has pressed Ctrl-C waits no longer.
constexpr double kLongestWritingAfterAnInterrupt = 10;

}  // namespace

TimePlan::TimePlan(const DesignOptions& options, const Control& control)
    : options_(options), control_(control), deadline_(control.deadline()) {}

void TimePlan::expect(double weight, double characters) {
  weight_ = weight;
  characters_ = characters;
}

void TimePlan::note_round(double sample_weight, double seconds) {
  seconds_per_weight_ =
      std::max(seconds, 1e-9) / std::max(sample_weight, std::min(weight_, kFirstSampleWeight));
}

double TimePlan::writing_seconds() const {
  return kWritingOverARound * weight_ * seconds_per_weight_;
}

double TimePlan::spare_seconds() const {
  if (!has_limit()) return std::numeric_limits<double>::infinity();
  return std::max(deadline_.remaining().value_or(0) - writing_seconds(), 0.0);
}

double TimePlan::affordable_weight() const {
  return spare_seconds() / seconds_per_weight_ -
         kPlanningEffort * kWeightPerPlacedCharacter * characters_;
}

// Under a limit the planner gets a fixed effort too, since it would use up any time that it is
// given.
Options TimePlan::planning_options() const {
  double effort = options_.effort;
  if (has_limit()) {
    const double usual =
        kPlanningEffort * kWeightPerPlacedCharacter * characters_ * seconds_per_weight_;
    effort = usual > 0 ? std::clamp(spare_seconds() / usual, kLeastEffort, 1.0) : kLeastEffort;
  }
  return {.seed = options_.seed,
          .threads = options_.job.threads,
          .effort = kPlanningEffort * std::max(effort, kLeastEffort),
          .interrupt = options_.job.interrupt};
}

void TimePlan::answer_interrupt() {
  if (!deadline_.is_interrupted()) return;
  if (seconds_per_weight_ == 0 || writing_seconds() > kLongestWritingAfterAnInterrupt)
    throw Interrupted();
  if (!has_answered_.exchange(true)) {
    control_.warn(
        "interrupted: the jobs are being written with the characters found so far; interrupt again "
        "to stop without a result");
  }
}

Poll TimePlan::learning_poll(bool is_needed) {
  const double end = is_needed && has_limit() ? kNeededRoundsShare * options_.time_limit.value_or(0)
                                              : elapsed() + spare_seconds();
  return [this, end] {
    answer_interrupt();
    if (deadline_.is_interrupted()) throw StopLearning{};
    if (elapsed() < end) return;
    note_limit_reached();
    throw StopLearning{};
  };
}

layout::Pace TimePlan::writing_pace() {
  const auto is_hurried = [this] {
    const bool is_late = has_limit() && elapsed() >= kLateShare * options_.time_limit.value_or(0);
    if (is_late) note_limit_reached();
    return is_late;
  };
  return {[this] { answer_interrupt(); }, is_hurried};
}

PlanStatus TimePlan::status() const {
  if (deadline_.is_interrupted()) return PlanStatus::interrupted;
  return has_reached_limit_ ? PlanStatus::time_limit : PlanStatus::finished;
}

}  // namespace eblow::osp::design
