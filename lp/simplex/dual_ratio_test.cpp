#include "lp/simplex/dual_ratio_test.hpp"

#include <algorithm>
#include <cmath>

namespace eblow::lp {
namespace {

constexpr std::size_t kFirstPruning = 48;
// A shorter step is preferred if the longest has a pivot below this share of one that it passes,
// unless that pivot is safe anyway.
constexpr double kStableShare = 0.5;
constexpr double kSafePivot = 1;

}  // namespace

std::optional<DualRatioTest::Choice> DualRatioTest::choose(const State& state,
                                                           const SparseVector<Col>& pivot_row,
                                                           double excess) {
  const double sign = excess > 0 ? 1 : -1;
  // Flips that leave less than the tolerance to do are no proof of infeasibility.
  const double slope = std::abs(excess) - state.tolerances.primal / 2;
  tolerance_ = state.tolerances.dual / 2;
  collect(state, pivot_row, sign, slope);
  const std::size_t passed = partition_at_crossing(slope);
  if (passed == breakpoints_.size()) return std::nullopt;

  const Breakpoint chosen = choose_stable(passed);
  flips_.clear();
  for (const Breakpoint& point : std::span(breakpoints_).first(passed)) {
    if (chosen.ratio > 0 && point.ratio < chosen.ratio) flips_.push_back(point.col);
  }
  const double direction = state.direction[chosen.col];
  return Choice{chosen.col,
                direction != 0 ? sign * direction * chosen.rate : value_at(pivot_row, chosen.col)};
}

// Keeps a limit that the step is known not to exceed, so that most entries fail one cheap test.
void DualRatioTest::collect(const State& state, const SparseVector<Col>& pivot_row, double sign,
                            double slope) {
  breakpoints_.clear();
  const double smallest_rate = state.tolerances.pivot;
  double limit = 1e100;
  std::size_t next_pruning = kFirstPruning;
  for (const auto& [col, value] : pivot_row) {
    double direction = state.direction[col];
    if (direction == 0) [[unlikely]] {
      direction = sign * value > 0 ? 1 : -1;  // a free variable blocks either way
    }
    const double rate = sign * direction * value;
    const double room = direction * state.reduced_cost[col];
    if (std::min(rate - smallest_rate, limit * rate - room) < 0) continue;

    const double drop = rate * (state.bounds[col].upper - state.bounds[col].lower);
    breakpoints_.push_back({room / rate, rate, drop, col});
    if (drop >= slope) limit = std::min(limit, (std::max(room, 0.0) + tolerance_) / rate);
    if (breakpoints_.size() >= next_pruning) {
      limit = std::min(limit, prune(slope));
      next_pruning = std::max(kFirstPruning, 3 * breakpoints_.size());
    }
  }
}

// Moves the breakpoints that can be passed to the front, and returns their number.
std::size_t DualRatioTest::partition_at_crossing(double slope) {
  auto first = breakpoints_.begin();
  auto last = breakpoints_.end();
  while (first != last) {
    const double a = first->ratio;
    const double b = first[(last - first) / 2].ratio;
    const double median = std::max(std::min(a, b), std::min(std::max(a, b), last[-1].ratio));
    const auto equal = std::partition(first, last, [&](auto& p) { return p.ratio < median; });
    double drop = 0;
    for (auto point = first; point != equal; ++point) drop += point->drop;
    if (drop >= slope) {
      last = equal;
      continue;
    }
    slope -= drop;
    const auto above = std::partition(equal, last, [&](auto& p) { return !(p.ratio > median); });
    for (first = equal; first != above; ++first) {
      if (first->drop >= slope) return first - breakpoints_.begin();
      slope -= first->drop;
    }
  }
  return first - breakpoints_.begin();
}

// The longest step that leaves the reduced costs that are not passed within the tolerance.
double DualRatioTest::harris_limit(std::size_t passed) const {
  double limit = kInfinity;
  double nearest = kInfinity;
  for (const Breakpoint& point : std::span(breakpoints_).subspan(passed)) {
    limit = std::min(limit, point.ratio + tolerance_ / point.rate);
    nearest = std::min(nearest, point.ratio);
  }
  return std::max({limit, nearest, 0.0});
}

// Drops the breakpoints that the step cannot reach, and returns how far it can go.
double DualRatioTest::prune(double slope) {
  const double limit = harris_limit(partition_at_crossing(slope));
  std::erase_if(breakpoints_, [&](const Breakpoint& point) { return point.ratio > limit; });
  return limit;
}

DualRatioTest::Breakpoint DualRatioTest::choose_stable(std::size_t passed) const {
  const double limit = harris_limit(passed);
  Breakpoint best;
  for (const Breakpoint& point : std::span(breakpoints_).subspan(passed)) {
    if (!(point.ratio > limit) && point.rate > best.rate) best = point;
  }

  const auto earlier = std::span(breakpoints_).first(passed);
  double largest = 0;
  for (const Breakpoint& point : earlier) largest = std::max(largest, point.rate);
  const double wanted = std::min(kSafePivot, kStableShare * largest);
  if (best.rate >= wanted) return best;
  best.ratio = -kInfinity;
  for (const Breakpoint& point : earlier) {
    if (point.rate >= wanted && point.ratio > best.ratio) best = point;
  }
  return best;
}

}  // namespace eblow::lp
