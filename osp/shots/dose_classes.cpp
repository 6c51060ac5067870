#include "osp/shots/dose_classes.hpp"

#include <algorithm>
#include <cmath>

namespace eblow::osp::shots {
namespace {

constexpr double kDoseSteps = 10'000;
// From so many on, making a plate's and a lone shape's dose exact widens the classes but little.
constexpr int kManyClasses = 32;

// Evenly spaced logarithms of doses.
struct DoseLadder {
  double top;
  double step;
};

DoseLadder ladder_for(double low, double high, int count) {
  if (count < kManyClasses) {
    const double step = (high - low) / count;
    return {high - step / 2, step};
  }
  const double step = (high - low) / (count - 1);
  const bool holds_one = low < 0 && high > step * kManyClasses / 2;
  return {high, holds_one ? high / std::floor(high / step) : step};
}

}  // namespace

DoseClasses::DoseClasses(double least, double most, int count) {
  const auto [top, step] = ladder_for(std::log(least), std::log(most), count);
  doses_.clear();
  for (int below = count - 1; below >= 0; --below) {
    const double steps = std::round(std::exp(top - below * step) * kDoseSteps);
    const double dose = std::max(steps, 1.0) / kDoseSteps;
    if (!doses_.empty() && dose == doses_.back()) continue;
    if (!doses_.empty()) borders_.push_back(std::sqrt(dose * doses_.back()));
    doses_.push_back(dose);
  }
}

std::size_t DoseClasses::nearest(double dose) const {
  return std::ranges::upper_bound(borders_, dose) - borders_.begin();
}

}  // namespace eblow::osp::shots
