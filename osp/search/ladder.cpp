#include "osp/search/ladder.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace eblow::osp {
namespace {

// Of exchanges between rungs: more mix the replicas better, over a narrower range of heat.
constexpr double kWantedAcceptance = 0.25;
// Faster follows the cooling more closely, and the noise too.
constexpr double kAdaptationRate = 0.4;
// A gap adapts by factors, so it could never leave 0.
constexpr double kNarrowestGap = 1e-5;
// Frozen replicas of equal energy always exchange, and would push their rungs apart without end.
constexpr double kWidestGap = 0.4;
constexpr double kWidestSpan = 1;

}  // namespace

Ladder::Ladder(std::size_t rungs, double ratio)
    : replica_on_(rungs), legs_(rungs), report_{.rungs = static_cast<int>(rungs)} {
  gaps_.assign(rungs - 1, std::min(std::log(ratio), kWidestSpan / static_cast<double>(rungs)));
  std::iota(replica_on_.begin(), replica_on_.end(), 0);
  rung_of_ = replica_on_;
  legs_.front() = Leg::up;
}

double Ladder::warmth(std::size_t rung) const {
  return std::exp(std::accumulate(gaps_.data(), gaps_.data() + rung, 0.0));
}

void Ladder::exchange(std::span<const double> energies, double coldest_temperature,
                      Random& random) {
  if (gaps_.empty()) return;
  const double widest = std::min(kWidestGap, kWidestSpan / static_cast<double>(gaps_.size()));
  for (std::size_t gap = first_gap_; gap < gaps_.size(); gap += 2) {
    std::size_t& colder = replica_on_[gap];
    std::size_t& hotter = replica_on_[gap + 1];
    const double coldness_gap = -std::expm1(-gaps_[gap]) / (coldest_temperature * warmth(gap));
    const double acceptance =
        std::exp(std::min(0.0, coldness_gap * (energies[colder] - energies[hotter])));
    ++report_.exchanges_tried;
    if (random.chance(acceptance)) {
      ++report_.exchanges_made;
      std::swap(rung_of_[colder], rung_of_[hotter]);
      std::swap(colder, hotter);
    }
    gaps_[gap] =
        std::clamp(gaps_[gap] * std::exp(kAdaptationRate * (acceptance - kWantedAcceptance)),
                   kNarrowestGap, widest);
  }
  if (gaps_.size() > 1) first_gap_ = 1 - first_gap_;
  count_round_trips();
}

void Ladder::count_round_trips() {
  Leg& hottest = legs_[replica_on_.back()];
  if (hottest == Leg::up) hottest = Leg::down;
  if (std::exchange(legs_[replica_on_.front()], Leg::up) == Leg::down) ++report_.round_trips;
}

LadderReport Ladder::report() const {
  LadderReport report = report_;
  report.span = warmth(gaps_.size());
  return report;
}

}  // namespace eblow::osp
