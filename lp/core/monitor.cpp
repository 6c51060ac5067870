#include "lp/core/monitor.hpp"

#include <algorithm>

namespace eblow::lp {
namespace {

// Reports thin out as a solve goes on, so that a long one does not flood the log.
constexpr std::int64_t kLeastReportGap = 200;
constexpr std::int64_t kReportsPerDoubling = 4;

}  // namespace

bool Monitor::forbids_pivot(std::size_t work) {
  if (!stopped() && iterations_ >= options_.iteration_limit) stop_reason_ = Status::iteration_limit;
  return should_stop(work);
}

void Monitor::report(std::string_view phase, double objective, double infeasibility) {
  next_report_ = iterations_ + std::max(kLeastReportGap, iterations_ / kReportsPerDoubling);
  announce(phase, objective, infeasibility);
}

void Monitor::announce(std::string_view phase, double objective, double infeasibility) const {
  if (options_.on_progress)
    options_.on_progress({phase, iterations_, seconds(), objective, infeasibility});
}

double Monitor::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

void Monitor::poll() {
  unpolled_work_ = 0;
  if (stopped()) return;
  if (options_.should_stop && options_.should_stop()) {
    stop_reason_ = Status::interrupted;
  } else if (options_.time_limit < kInfinity && seconds() >= options_.time_limit) {
    stop_reason_ = Status::time_limit;
  }
}

}  // namespace eblow::lp
