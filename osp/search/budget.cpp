#include "osp/search/budget.hpp"

#include <algorithm>

namespace eblow::osp {

Deadline::Deadline(const Options& options)
    : began_(options.began.value_or(std::chrono::steady_clock::now())),
      limit_(options.time_limit),
      interrupt_(options.interrupt) {}

double Deadline::elapsed() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count();
}

std::optional<double> Deadline::remaining() const {
  if (!limit_) return std::nullopt;
  return std::max(0.0, *limit_ - elapsed());
}

bool Deadline::is_interrupted() const {
  return interrupt_ != nullptr && interrupt_->load(std::memory_order_relaxed);
}

Deadline Deadline::share(double time_share) const {
  Deadline part = *this;
  if (limit_) part.limit_ = *limit_ - (1 - time_share) * remaining().value_or(0);
  return part;
}

double Deadline::share_for(double seconds) const {
  const double left = remaining().value_or(0);
  return seconds < left ? seconds / left : 1;
}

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
