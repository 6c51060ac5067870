#include "osp/free/shelves/region_balance.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace eblow::osp::free {
namespace {

constexpr double kLeastMultiplier = 1e-3;  // of an even share
// More steadies the regions' weights; less follows the slowest region more closely.
constexpr double kLinearShare = 0.2;

}  // namespace

RegionBalance::RegionBalance(const Problem& problem, const std::vector<double>& duals)
    : problem_(&problem), duals_(duals), multipliers_(duals) {
  reset({});
}

void RegionBalance::reset(std::span<const Item> placed) {
  shots_.clear();
  for (const Shots shots : problem_->region_shots(placed)) shots_.push_back(shots.to_double());
  set_softness(softness_);
}

double RegionBalance::slowest() const { return std::ranges::max(shots_); }

double RegionBalance::change(std::optional<Item> leaving, std::optional<Item> joining) {
  trial_ = shots_;
  shift(trial_, leaving, joining);
  return soften(trial_) - value_;
}

void RegionBalance::exchange(std::optional<Item> leaving, std::optional<Item> joining) {
  shift(shots_, leaving, joining);
  set_softness(softness_);
}

void RegionBalance::set_softness(double softness) {
  softness_ = softness;
  slopes_ = shots_;
  value_ = soften(slopes_);
}

void RegionBalance::learn(double rate) {
  const double least = kLeastMultiplier / static_cast<double>(multipliers_.size());
  for (std::size_t region = 0; region < multipliers_.size(); ++region) {
    const double soft_slope =
        (slopes_[region] - kLinearShare * duals_[region]) / (1 - kLinearShare);
    multipliers_[region] = std::max(least, std::lerp(multipliers_[region], soft_slope, rate));
  }
  set_softness(softness_);
}

void RegionBalance::shift(std::vector<double>& shots, std::optional<Item> leaving,
                          std::optional<Item> joining) const {
  for (std::size_t region = 0; region < shots.size(); ++region) {
    if (leaving) shots[region] += problem_->savings(*leaving)[region].to_double();
    if (joining) shots[region] -= problem_->savings(*joining)[region].to_double();
  }
}

double RegionBalance::soften(std::vector<double>& shots) const {
  const double most = std::ranges::max(shots);
  const double linear = std::inner_product(shots.begin(), shots.end(), duals_.begin(), 0.0);
  for (std::size_t region = 0; region < shots.size(); ++region) {
    shots[region] = multipliers_[region] * std::exp((shots[region] - most) / softness_);
  }
  const double sum = std::accumulate(shots.begin(), shots.end(), 0.0);
  for (std::size_t region = 0; region < shots.size(); ++region) {
    shots[region] = kLinearShare * duals_[region] + (1 - kLinearShare) / sum * shots[region];
  }
  return kLinearShare * linear + (1 - kLinearShare) * (most + softness_ * std::log(sum));
}

}  // namespace eblow::osp::free
