#include "osp/rows/best/passes.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace eblow::osp::rows {
namespace {

// The work at an effort of 1: it trades the gap against the time of a run.
constexpr double kWorkPerThousandItems = 1.4e6;
constexpr double kLeastWork = 5e5;
// Larger tables have smaller gaps to begin with, so their work grows less than their size.
constexpr double kWorkExponent = 0.8;
// Beyond this many thousands a step also costs more, as the rows outgrow the processor's caches.
constexpr double kCachedThousands = 4;
constexpr double kUncachedWorkExponent = 0.35;
// Of the time left. Passes vary in length, and one that is cut short finds nothing.
constexpr double kFirstTimeShare = 0.1;
constexpr double kLaterTimeShare = 0.7;

double total_work(std::size_t item_count) {
  const double thousands = static_cast<double>(item_count) / 1000;
  const double cached = std::pow(std::min(thousands, kCachedThousands), kWorkExponent);
  const double beyond =
      std::pow(std::max(1.0, thousands / kCachedThousands), kUncachedWorkExponent);
  return std::max(kLeastWork, kWorkPerThousandItems * cached * beyond);
}

}  // namespace

Passes::Passes(const Deadline& deadline, std::size_t item_count)
    : deadline_(deadline),
      began_(deadline.elapsed()),
      work_(total_work(item_count) / (1 << kCount)) {
  if (const std::optional<double> seconds = deadline.remaining()) {
    work_ = std::min(work_, kFirstTimeShare * *seconds * 1e6);
  }
}

void Passes::advance() {
  ++count_;
  double growth = 2;
  if (const std::optional<double> seconds = deadline_.remaining()) {
    const double now = deadline_.elapsed();
    const double seconds_taken = std::max(now - std::exchange(began_, now), 1e-6);
    growth = std::clamp(kLaterTimeShare * *seconds / seconds_taken, 0.25, growth);
  }
  work_ *= growth;
}

}  // namespace eblow::osp::rows
