#include "osp/model/control.hpp"

#include <algorithm>

#include "lp/support/interrupt.hpp"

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

Control::Control(const JobOptions& options) : Control(DesignOptions{.job = options}) {}

Control::Control(const DesignOptions& options)
    : deadline_({.time_limit = options.time_limit,
                 .began = options.began,
                 .interrupt = options.job.interrupt}),
      on_progress_(options.job.on_progress),
      on_warning_(options.job.on_warning) {}

Poll Control::poll() const {
  return [this] {
    if (deadline_.is_interrupted()) throw Interrupted();
  };
}

void Control::progress(std::string_view phase, std::size_t done, std::size_t total) const {
  const std::scoped_lock lock(mutex_);
  if (on_progress_) on_progress_(phase, done, total);
}

void Control::warn(const std::string& message) const {
  const std::scoped_lock lock(mutex_);
  if (on_warning_) on_warning_(message);
}

}  // namespace eblow::osp
