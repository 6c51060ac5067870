#include "osp/free/bound/line_shares.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>

namespace eblow::osp::free {
namespace {

using Shares = IndexedVector<Item, double>;
using Rounding = std::function<double(double)>;

// Keeps a share that is a hair too large from crossing a step.
constexpr double kCaution = 1 - 1e-12;
constexpr int kSmallCounts = 6;
constexpr std::array kSmallShares{0.1, 0.2, 0.25, 0.3, 1.0 / 3, 0.4, 0.45};

// Shares that add up to less than 1 have at most k whole (k + 1)-ths among them.
Rounding to_whole_parts(double k) {
  return [k](double share) { return std::floor((k + 1) * share * kCaution) / k; };
}

// An item that leaves less than `small` takes the whole line, and those that could join it nothing.
Rounding without_small(double small) {
  return [small](double share) {
    if (share * kCaution > 1 - small) return 1.0;
    return share < small ? 0 : share;
  };
}

std::vector<Rounding> roundings(const Shares& shares, const Shares& weights) {
  double total_weight = 0;
  double total_share = 0;
  double largest = 0;
  for (const Item item : shares.ids()) {
    total_weight += weights[item];
    total_share += weights[item] * shares[item];
    largest = std::max(largest, shares[item]);
  }
  std::vector<Rounding> candidates;
  if (total_share <= 0) return candidates;
  const double typical_count = std::floor(total_weight / total_share);
  for (const double k : {typical_count - 1, typical_count, typical_count + 1}) {
    if (k > kSmallCounts) candidates.push_back(to_whole_parts(k));
  }
  for (int k = 1; k <= kSmallCounts; ++k) {
    if ((k + 1) * largest > 1) candidates.push_back(to_whole_parts(k));
  }
  for (const double small : kSmallShares) {
    if (largest > 1 - small) candidates.push_back(without_small(small));
  }
  return candidates;
}

double weighted_sum(const Shares& shares, const Shares& weights, const Rounding& rounding) {
  double sum = 0;
  for (const Item item : shares.ids()) {
    if (weights[item] > 0) sum += weights[item] * rounding(shares[item]);
  }
  return sum;
}

}  // namespace

LineShares::LineShares(const Problem& problem, Axis axis)
    : problem_(problem), axis_(axis), levels_{Length{}} {
  for (const Item item : problem.items()) {
    const Extent along = extent(problem.box(item), axis);
    levels_.insert(levels_.end(), {along.before, along.after});
  }
  std::ranges::sort(levels_);
  levels_.erase(std::unique(levels_.begin(), levels_.end()), levels_.end());
  const auto rank_of = [&](Length level) {
    return static_cast<std::size_t>(std::ranges::lower_bound(levels_, level) - levels_.begin());
  };
  for (const Item item : problem.items()) {
    const Extent along = extent(problem.box(item), axis);
    ranks_.push_back({rank_of(along.before), rank_of(along.after)});
  }
}

Shares LineShares::heaviest(const Shares& weights) const {
  Shares shares = from_blanks(weights);
  Rounding best = std::identity{};
  double best_sum = weighted_sum(shares, weights, best);
  for (const Rounding& rounding : roundings(shares, weights)) {
    const double sum = weighted_sum(shares, weights, rounding);
    if (sum <= best_sum) continue;
    best = rounding;
    best_sum = sum;
  }
  for (double& share : shares) share = best(share);
  return shares;
}

// Each level takes the rule that costs the least weight, to first order in F3 / W.
Shares LineShares::from_blanks(const Shares& weights) const {
  enum Rule : std::uint8_t { before, after, either };
  const Length line = side(problem_.stencil(), axis_);

  std::vector<std::array<double, 3>> costs(levels_.size());
  for (const Item item : problem_.items()) {
    const Ranks ranks = ranks_[item];
    const double share = extent(problem_.box(item), axis_).core() / line.to_double();
    costs[ranks.before][before] += weights[item];
    costs[ranks.after][after] += weights[item];
    costs[std::max(ranks.before, ranks.after)][either] += weights[item] * (1 - share);
  }
  for (std::size_t rank = levels_.size() - 1; rank > 0; --rank) {
    for (const Rule rule : {before, after, either}) costs[rank - 1][rule] += costs[rank][rule];
  }

  std::vector<std::array<Length, 3>> measures(levels_.size());
  for (std::size_t rank = 1; rank < levels_.size(); ++rank) {
    measures[rank] = measures[rank - 1];
    const auto rule = std::ranges::min_element(costs[rank]) - costs[rank].begin();
    measures[rank][rule] += levels_[rank] - levels_[rank - 1];
  }

  Shares shares(problem_.size());
  for (const Item item : problem_.items()) {
    const Ranks ranks = ranks_[item];
    const Length climb = measures[std::max(ranks.before, ranks.after)][either];
    const Length kept = extent(problem_.box(item), axis_).size - measures[ranks.before][before] -
                        measures[ranks.after][after] - climb;
    shares[item] = kept.to_double() / (line - climb).to_double();
  }
  return shares;
}

}  // namespace eblow::osp::free
