#include "osp/design/learner.hpp"

#include <tbb/parallel_invoke.h>

#include <cmath>
#include <utility>

#include "osp/design/learn/blocks.hpp"
#include "osp/design/learn/cells.hpp"
#include "osp/design/learn/contest.hpp"
#include "osp/design/learn/groups.hpp"
#include "osp/design/learn/solids.hpp"
#include "osp/planning/prices.hpp"

namespace eblow::osp::design {
namespace {

// At first, the whole stencil is taken to be worth this share of the shots without it.
constexpr double kFirstWorth = 0.03;
// Areas, in stencils. With several regions the planner needs more choice, to balance them.
constexpr double kShortlistArea = 1.1;
constexpr double kShortlistAreaWithRegions = 1.3;
constexpr double kGroupArea = 2;
constexpr double kRecutArea = 1.5;
constexpr double kCellArea = 1.5;
constexpr double kBlockArea = 0.5;
constexpr int kSeededRounds = 2;
// Shares, in one round.
constexpr double kQuietCostChange = 0.015;
constexpr double kQuietPriceChange = 0.15;

bool are_close(double a, double b, double share) {
  return std::abs(a - b) <= share * std::max(a, b);
}

double area_of(const std::vector<Candidate>& candidates, const Housing& housing) {
  double area = 0;
  for (const Candidate& candidate : candidates) area += housing.area(candidate.glyph.size);
  return area;
}

}  // namespace

Table to_table(const Shortlist& shortlist, const Housing& housing, Size stencil) {
  const auto counts = [](const std::vector<double>& values) {
    std::vector<std::int64_t> rounded;
    rounded.reserve(values.size());
    for (const double value : values)
      rounded.push_back(static_cast<std::int64_t>(std::ceil(value)));
    return rounded;
  };
  Table table{.stencil = stencil};
  for (std::size_t region = 0; region < shortlist.region_shots.size(); ++region) {
    table.regions.push_back(std::to_string(region + 1));
  }
  Coord tallest = 1;
  for (const Candidate& candidate : shortlist.candidates)
    tallest = std::max(tallest, candidate.glyph.size.y);
  // A line of two shots, repeated n times, saves n and keeps n. What is kept comes off the rest,
  // and every region gets the same amount more, so that no rest is negative.
  std::vector<std::int64_t> rest = counts(shortlist.region_shots);
  for (const Candidate& candidate : shortlist.candidates) {
    table.characters.push_back({std::to_string(table.characters.size()),
                                housing.box(candidate.glyph.size, tallest), Shots(2),
                                counts(candidate.savings)});
    for (std::size_t region = 0; region < rest.size(); ++region)
      rest[region] -= table.characters.back().repeats[region];
  }
  const std::int64_t shift = std::max<std::int64_t>(-std::ranges::min(rest), 0);
  for (std::int64_t& shots : rest) shots += shift;
  table.characters.push_back({"rest", housing.box({1, 1}, tallest), Shots(1), rest});
  return table;
}

Learner::Learner(const std::vector<LayerWork>& layers, const Sample& sample, const Housing& housing,
                 const DesignOptions& options)
    : layers_(layers), sample_(sample), housing_(housing), options_(options) {
  market_.region_weights.assign(layers.front().regions.size(), 1);
  for (const Patch& patch : sample.patches) parse_.covers.push_back({.shaped = patch.field});
  best_ = assess();
  const double plain = std::accumulate(best_.region_shots.begin(), best_.region_shots.end(), 0.0);
  market_.area_price = kFirstWorth * plain / housing.capacity();
  solids_ = choose_solids(sample, parse_, housing, market_);
  best_ = assess();
}

Pool Learner::gather_pool(const std::vector<Point>& solids, const Poll& poll) const {
  const Grouping grouping{sample_, parse_, housing_, market_, solids, poll};
  Proposals cells;
  Proposals blocks;
  Proposals groups;
  Proposals recuts;
  const auto seed = [&] {
    if (round_ >= kSeededRounds) return;
    cells = propose_cells(layers_, housing_, poll);
    blocks = propose_blocks(sample_, housing_, options_.seed + round_, poll);
  };
  const auto recut = [&] {
    if (round_ > 0) recuts = propose_recuts(grouping);
  };
  tbb::parallel_invoke(seed, recut, [&] { groups = propose_groups(grouping); });

  const double stencil = housing_.capacity();
  Pool pool(housing_);
  for (const Candidate& candidate : parse_.candidates) pool.add(candidate.glyph, candidate.uses);
  pool.add(std::move(cells), kCellArea * stencil);
  pool.add(std::move(blocks), kBlockArea * stencil);
  pool.add(std::move(groups), kGroupArea * stencil);
  pool.add(std::move(recuts), kRecutArea * stencil);
  return pool;
}

void Learner::run_round(const Poll& poll) {
  const std::vector<Point> solids = sizes_of(solids_);
  const Pool pool = gather_pool(solids, poll);
  const double stencil = housing_.capacity();
  const double area =
      stencil * (market_.region_weights.size() > 1 ? kShortlistAreaWithRegions : kShortlistArea);
  parse_ = hold_contest(sample_, pool, solids, housing_, market_,
                        std::max(area - area_of(solids_, housing_), area / 2), poll);
  solids_ = choose_solids(sample_, parse_, housing_, market_);
  const Shortlist before = std::exchange(last_, assess());
  const double price_before = market_.area_price;
  take_prices(last_);
  is_in_flux_ = round_ == 0 || !are_close(cost_of(last_), cost_of(before), kQuietCostChange) ||
                !are_close(market_.area_price, price_before, kQuietPriceChange);
  if (round_ == 0 || cost_of(last_) < cost_of(best_)) {
    best_ = last_;
    best_round_ = round_;
  }
  ++round_;
}

Shortlist Learner::assess() const {
  Shortlist shortlist{parse_.candidates, std::vector<double>(market_.region_weights.size())};
  shortlist.candidates.insert(shortlist.candidates.end(), solids_.begin(), solids_.end());
  RectCutter cutter(housing_.optics().max_shot, sizes_of(solids_));
  for (std::size_t i = 0; i < sample_.patches.size(); ++i) {
    const Patch& patch = sample_.patches[i];
    const auto add = [&](Point at, std::int64_t shots) {
      for (const auto& [region, share] : patch.regions_at(at)) {
        shortlist.region_shots[region] += patch.count * share * static_cast<double>(shots);
      }
    };
    const Cover& cover = parse_.covers[i];
    for (const Stamp& stamp : cover.stamps) add(stamp.at, 1);
    for (const Rect& bar : cover.shaped.bars) add((bar.low + bar.high) / 2, cutter.shots(bar));
    for (const PlacedPiece& placed : cover.shaped.pieces)
      add(placed.at, std::ssize(placed.piece->shots));
  }
  return shortlist;
}

// The LP's prices jump from round to round, so they are only approached. Where the shortlist does
// not fill the stencil the LP gives area away, and its price falls.
void Learner::take_prices(const Shortlist& shortlist) {
  constexpr double kSteepestFall = 1.5;
  std::vector<double> areas;
  areas.reserve(shortlist.candidates.size());
  for (const Candidate& candidate : shortlist.candidates)
    areas.push_back(housing_.area(candidate.glyph.size));
  const planning::Prices prices = planning::price_table(
      to_table(shortlist, housing_, options_.stencil), areas, housing_.capacity());
  const auto regions = static_cast<double>(prices.regions.size());
  market_.area_price = std::max(prices.area * regions, market_.area_price / kSteepestFall);
  for (std::size_t region = 0; region < prices.regions.size(); ++region) {
    market_.region_weights[region] =
        (market_.region_weights[region] + prices.regions[region] * regions) / 2;
  }
}

double Learner::cost_of(const Shortlist& shortlist) const {
  const auto regions = static_cast<double>(shortlist.region_shots.size());
  return std::ranges::max(shortlist.region_shots) * regions +
         market_.area_price *
             std::max(area_of(shortlist.candidates, housing_), housing_.capacity());
}

}  // namespace eblow::osp::design
