#include "osp/job/match/soft_cover.hpp"

#include <bit>
#include <cmath>
#include <numeric>

namespace eblow::osp::layout {
namespace {

// In shots for each doubling of a share. Warm, rivals share; cold, the shares are nearly a cover.
constexpr double kFirstTemperature = 0.25;
constexpr double kLastTemperature = 0.08;
// Above 1 the prices settle in fewer steps; too far above, they swing.
constexpr float kOverrelaxation = 1.5F;
// What is left of a divided bar costs far more than its share of the bar: even a sliver is a shot.
constexpr float kScrapFactor = 4;
// Carries a change of price along a chain of overlapping matches, at the risk of overshooting.
constexpr float kMomentum = 0.6F;
// A smaller share is not worth adding up, and a larger one would throw the prices far off.
constexpr float kLeastExponent = -14;
constexpr float kMostExponent = 8;

// Both are right to half a percent, and give the same bits with any C library.
float power_of_two(float exponent) {
  const float shifted = exponent + 127;
  const auto whole = static_cast<std::uint32_t>(shifted);
  const float part = shifted - static_cast<float>(whole);
  return std::bit_cast<float>(whole << 23) * (1 + part * (0.6565F + 0.3435F * part));
}
float doublings(float number) {
  const auto bits = std::bit_cast<std::uint32_t>(number);
  const float part = std::bit_cast<float>((bits & 0x7fffff) | 0x3f800000) - 1;
  return static_cast<float>(bits >> 23) - 127 + part * (1.3466F - 0.3466F * part);
}

float price_if_left(const CoverProblem::Element& element) {
  return std::min(element.shots, kScrapFactor * element.worth);
}

}  // namespace

SoftCover::SoftCover(const CoverProblem& problem)
    : problem_(problem), live_(problem.matches.size()), shares_(problem.matches.size()) {
  std::iota(live_.begin(), live_.end(), 0);
}

// The least that any match asks, for its worth.
void SoftCover::start_prices(std::span<const float> charges) {
  for (const CoverProblem::Element& element : problem_.elements)
    elements_.push_back({price_if_left(element)});
  for (const CoverProblem::Match& match : problem_.matches) {
    const float rate = (charges[match.shot.pattern] + match.surcharge) / match.worth;
    for (const std::uint32_t member : problem_.members_of(match)) {
      elements_[member].price =
          std::min(elements_[member].price, rate * problem_.elements[member].worth);
    }
  }
}

void SoftCover::step(std::span<const float> charges, double progress) {
  if (elements_.empty()) start_prices(charges);
  const auto temperature =
      static_cast<float>(kFirstTemperature + (kLastTemperature - kFirstTemperature) * progress);
  const float coldness = 1 / temperature;
  std::size_t kept = 0;
  for (const std::uint32_t i : live_) {
    const CoverProblem::Match& match = problem_.matches[i];
    shares_[i] = 0;
    float margin = -charges[match.shot.pattern] - match.surcharge;
    if (!std::isinf(margin)) live_[kept++] = i;
    if (margin + match.worth < -1) continue;
    for (const std::uint32_t member : problem_.members_of(match)) margin += elements_[member].price;
    if (margin * coldness < kLeastExponent) continue;
    const float share = shares_[i] = power_of_two(std::min(margin * coldness, kMostExponent));
    for (const std::uint32_t member : problem_.members_of(match)) {
      elements_[member].cover += share;
      elements_[member].covering_worth += share * match.worth;
    }
  }
  live_.resize(kept);
  for (std::size_t i = 0; i < elements_.size(); ++i) {
    const CoverProblem::Element& own = problem_.elements[i];
    Element& element = elements_[i];
    // An element moves by its part of what covers it, so that a whole match moves by one step.
    const float cover = element.cover + 0x1p-14F;
    const float part =
        element.cover > 0 ? own.worth * element.cover / element.covering_worth : own.worth / 4;
    const float rise = -kOverrelaxation * temperature * std::min(part, 1.0F) * doublings(cover);
    const float price =
        std::min(element.price + rise + kMomentum * element.last_rise, price_if_left(own));
    element = {price, price - element.price};
  }
}

}  // namespace eblow::osp::layout
