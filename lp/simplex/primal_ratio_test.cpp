#include "lp/simplex/primal_ratio_test.hpp"

#include <algorithm>
#include <cmath>

namespace eblow::lp {
namespace {

// A shorter step is preferred if the longest has a pivot below this share of one that it passes.
constexpr double kStableMendingShare = 0.1;

}  // namespace

std::optional<PrimalRatioTest::Block> PrimalRatioTest::choose(const State& state,
                                                              const SparseVector<Slot>& column,
                                                              double direction, double slope,
                                                              bool phase_one) {
  const double tolerance = state.tolerances.primal;
  const double smallest_rate = state.tolerances.pivot;
  blocks_.clear();
  mendings_.clear();
  double limit = kInfinity;
  for (const auto& [slot, value] : column) {
    const double rate = std::abs(value);
    if (rate < smallest_rate) continue;
    const State::BasicVariable& variable = state.in_slot[slot];
    const bool falls = direction * value > 0;
    const BasisStatus ahead = falls ? BasisStatus::at_lower : BasisStatus::at_upper;
    const double above_lower = variable.value - variable.bounds.lower;
    const double below_upper = variable.bounds.upper - variable.value;
    const double room = falls ? above_lower : below_upper;
    if (phase_one) {
      if (room < -tolerance) continue;  // it only gets worse, which the slope accounts for
      const double shortfall = -(falls ? below_upper : above_lower);
      if (shortfall > tolerance)
        mendings_.push_back({slot, mirrored(ahead), shortfall / rate, rate});
    }
    if (room == kInfinity || room > limit * rate) continue;
    limit = std::min(limit, std::max(0.0, room + tolerance) / rate);
    blocks_.push_back({slot, ahead, room / rate, rate});
  }

  if (const auto mending = choose_mending(limit, slope)) return mending;
  std::optional<Block> best;
  for (const Block& block : blocks_) {
    if (block.step <= limit && (!best || block.rate > best->rate)) best = block;
  }
  return best;
}

// Returns nothing if the step should go on to the first block.
std::optional<PrimalRatioTest::Block> PrimalRatioTest::choose_mending(double limit, double slope) {
  std::erase_if(mendings_, [&](const Block& mending) { return mending.step > limit; });
  std::ranges::sort(mendings_, {}, [](const Block& b) { return std::pair(b.step, b.slot); });
  std::optional<Block> stable;
  double largest = 0;
  for (const Block& mending : mendings_) {
    largest = std::max(largest, mending.rate);
    if (mending.rate >= kStableMendingShare * largest) stable = mending;
    slope -= mending.rate;
    if (slope <= 0) return stable;
  }
  return limit == kInfinity ? stable : std::nullopt;
}

}  // namespace eblow::lp
