#pragma once

#include <optional>

#include "osp/model/control.hpp"

namespace eblow::osp {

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
