#include "lp/simplex/dual_pricing.hpp"

#include <algorithm>
#include <bit>
#include <limits>

namespace eblow::lp {
namespace {

constexpr double kLeastRowWeight = 1e-4;
// Keeps every infeasible slot's merit above the smallest float.
constexpr double kLargestWeight = 1e16;
constexpr double kAcceptedUnderestimate = 0.25;
constexpr std::size_t kPassesForExactWeights = 20;
constexpr std::size_t kRowsScannedPerWork = 512;  // even the sparsest solve scans its bitmap

// Floats that are not negative are ordered like their bits, and integer maxima vectorise.
float largest_of(std::span<const float> merits) {
  std::int32_t largest = 0;
  for (const float merit : merits) largest = std::max(largest, std::bit_cast<std::int32_t>(merit));
  return std::bit_cast<float>(largest);
}

}  // namespace

void compute_edge_weights(State& state, Monitor& monitor) {
  if (std::ranges::all_of(state.basic, [&](Col col) { return state.form.is_slack(col); })) return;
  SparseVector<Row> row_of_inverse;
  std::size_t work = 0;
  for (const Slot slot : state.basic.ids()) {
    state.inverse.solve_leaving(slot, row_of_inverse);
    state.edge_weight[slot] =
        std::clamp(squared_norm(row_of_inverse), kLeastRowWeight, kLargestWeight);
    const std::size_t solve_work = row_of_inverse.size() + state.basic.size() / kRowsScannedPerWork;
    work += solve_work;
    if (monitor.should_stop(solve_work) ||
        work > kPassesForExactWeights * state.form.matrix.nonzero_count())
      return;
  }
}

void DualPricing::rate_all() {
  const std::size_t blocks = state_.basic.size() / kBlockSize + 1;
  merit_.assign(blocks * kBlockSize, 0);
  ceiling_.assign(blocks, 0);
  for (const Slot slot : state_.basic.ids()) rate(slot);
}

void DualPricing::postpone(Slot slot) { merit_[slot] = std::numeric_limits<float>::min(); }

std::optional<Slot> DualPricing::choose() {
  float best = 0;
  std::size_t best_block = 0;
  for (std::size_t block = 0; block < ceiling_.size(); ++block) {
    if (ceiling_[block] <= best) continue;
    ceiling_[block] = largest_of({merit_.data() + block * kBlockSize, kBlockSize});
    if (ceiling_[block] > best) {
      best = ceiling_[block];
      best_block = block;
    }
  }
  if (best == 0) return std::nullopt;
  const auto place = std::find(merit_.begin() + best_block * kBlockSize, merit_.end(), best);
  return static_cast<Slot>(place - merit_.begin());
}

bool DualPricing::confirm_weight(Slot slot, const SparseVector<Row>& row_of_inverse) {
  const double estimate = state_.edge_weight[slot];
  const double exact = std::clamp(squared_norm(row_of_inverse), kNoise, kLargestWeight);
  state_.edge_weight[slot] = exact;
  if (!(estimate < kAcceptedUnderestimate * exact)) return true;
  rate(slot);
  return false;
}

void DualPricing::update_weights(Slot leaving, const SparseVector<Row>& row_of_inverse,
                                 const SparseVector<Slot>& column, double pivot) {
  state_.inverse.solve_at(row_of_inverse, column, cross_products_);

  IndexedVector<Slot, double>& weights = state_.edge_weight;
  const double new_weight = weights[leaving] / (pivot * pivot);
  const double cross_factor = -2 / pivot;
  // Against cancellation: a new row of B^-1 times the leaving column is -value / pivot.
  const double least_factor =
      1 / (pivot * pivot * squared_norm(state_.form.matrix[state_.basic[leaving]]));
  auto cross_product = cross_products_.begin();
  for (const auto& [slot, value] : column) {
    const double weight =
        weights[slot] + value * (value * new_weight + cross_factor * *cross_product++);
    const double least = std::max(kLeastRowWeight, value * value * least_factor);
    weights[slot] = std::min(std::max(least, weight), kLargestWeight);
  }
  weights[leaving] = std::clamp(new_weight, kLeastRowWeight, kLargestWeight);
}

}  // namespace eblow::lp
