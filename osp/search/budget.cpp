#include "osp/search/budget.hpp"

#include <algorithm>

namespace eblow::osp {

Budget::Budget(const Deadline& deadline, double work, std::optional<double> time_share)
    : deadline_(deadline.share(time_share.value_or(1))),
      work_(work),
      seconds_(time_share ? deadline_.remaining() : std::nullopt) {}

double Budget::progress(double work_done) const {
  if (deadline_.has_passed()) return 1;
  if (seconds_) return 1 - deadline_.remaining().value_or(0) / *seconds_;
  return work_done < work_ ? work_done / work_ : 1;
}

}  // namespace eblow::osp
