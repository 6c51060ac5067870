#include "osp/design/learner.hpp"

#include <tbb/parallel_invoke.h>

#include <cmath>
#include <utility>

#include "osp/design/learn/blocks.hpp"
#include "osp/design/learn/cells.hpp"
#include "osp/design/learn/contest.hpp"
#include "osp/design/learn/groups.hpp"
#include "osp/design/learn/rect_characters.hpp"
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

double area_of(const std::vector<Candidate>& candidates, const StencilSpace& space) {
  double area = 0;
  for (const Candidate& candidate : candidates) area += space.area(candidate.pattern.size);
  return area;
}

}  // namespace

Coord Shortlist::tallest() const {
  Coord height = 1;
  for (const Candidate& candidate : candidates) height = std::max(height, candidate.pattern.size.y);
  return height;
}

Table to_table(const Shortlist& shortlist, const StencilSpace& space, Size stencil) {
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
  const Coord tallest = shortlist.tallest();
  // A line of two shots, repeated n times, saves n and keeps n. What is kept comes off the rest,
  // and every region gets the same amount more, so that no rest is negative.
  std::vector<std::int64_t> rest = counts(shortlist.region_shots);
  for (const Candidate& candidate : shortlist.candidates) {
    table.characters.push_back({std::to_string(table.characters.size()),
                                space.guarded_box(candidate.pattern.size, tallest), Shots(2),
                                counts(candidate.savings)});
    for (std::size_t region = 0; region < rest.size(); ++region)
      rest[region] -= table.characters.back().repeats[region];
  }
  const std::int64_t shift = std::max<std::int64_t>(-std::ranges::min(rest), 0);
  for (std::int64_t& shots : rest) shots += shift;
  table.characters.push_back({"rest", space.box({1, 1}, tallest), Shots(1), rest});
  return table;
}

Learner::Learner(const std::vector<LayerWork>& layers, const Sample& sample,
                 const StencilSpace& space, const DesignOptions& options)
    : layers_(layers), sample_(sample), space_(space), options_(options) {
  prices_.region_weights.assign(layers.front().regions.size(), 1);
  for (const Clip& clip : sample.clips) job_.covers.push_back({.shaped = clip.figures});
  best_ = assess();
  const double plain = std::accumulate(best_.region_shots.begin(), best_.region_shots.end(), 0.0);
  prices_.area_price = kFirstWorth * plain / space.capacity();
  rect_characters_ = choose_rect_characters(sample, job_, space, prices_);
  best_ = assess();
}

Pool Learner::gather_pool(const std::vector<Point>& rect_characters, const Poll& poll) const {
  const Grouping grouping{sample_, job_, space_, prices_, rect_characters, poll};
  Proposals cells;
  Proposals blocks;
  Proposals groups;
  Proposals recuts;
  const auto seed = [&] {
    if (round_ >= kSeededRounds) return;
    cells = propose_cells(layers_, space_, poll);
    blocks = propose_blocks(sample_, space_, options_.seed + round_, poll);
  };
  const auto recut = [&] {
    if (round_ > 0) recuts = propose_recuts(grouping);
  };
  tbb::parallel_invoke(seed, recut, [&] { groups = propose_groups(grouping); });

  const double stencil = space_.capacity();
  Pool pool(space_);
  for (const Candidate& candidate : job_.candidates) pool.add(candidate.pattern, candidate.uses);
  pool.add(std::move(cells), kCellArea * stencil);
  pool.add(std::move(blocks), kBlockArea * stencil);
  pool.add(std::move(groups), kGroupArea * stencil);
  pool.add(std::move(recuts), kRecutArea * stencil);
  return pool;
}

void Learner::run_round(const Poll& poll) {
  const std::vector<Point> rect_characters = sizes_of(rect_characters_);
  const Pool pool = gather_pool(rect_characters, poll);
  const double stencil = space_.capacity();
  const double area =
      stencil * (prices_.region_weights.size() > 1 ? kShortlistAreaWithRegions : kShortlistArea);
  job_ = hold_contest(sample_, pool, rect_characters, space_, prices_,
                      std::max(area - area_of(rect_characters_, space_) -
                                   area_of(sample_.periodic_characters, space_),
                               area / 2),
                      poll);
  rect_characters_ = choose_rect_characters(sample_, job_, space_, prices_);
  const Shortlist before = std::exchange(last_, assess());
  const double price_before = prices_.area_price;
  take_prices(last_);
  is_in_flux_ = round_ == 0 || !are_close(cost_of(last_), cost_of(before), kQuietCostChange) ||
                !are_close(prices_.area_price, price_before, kQuietPriceChange);
  if (round_ == 0 || cost_of(last_) < cost_of(best_)) {
    best_ = last_;
    best_round_ = round_;
  }
  ++round_;
}

Shortlist Learner::assess() const {
  Shortlist shortlist{job_.candidates, std::vector<double>(prices_.region_weights.size())};
  shortlist.candidates.insert(shortlist.candidates.end(), rect_characters_.begin(),
                              rect_characters_.end());
  shortlist.candidates.insert(shortlist.candidates.end(), sample_.periodic_characters.begin(),
                              sample_.periodic_characters.end());
  std::ranges::copy(sample_.periodic_shots, shortlist.region_shots.begin());
  RectCutter cutter(space_.writer().max_shot, sizes_of(rect_characters_));
  for (std::size_t i = 0; i < sample_.clips.size(); ++i) {
    const Clip& clip = sample_.clips[i];
    const auto add = [&](Point at, std::int64_t shots) {
      for (const auto& [region, share] : clip.regions_at(at)) {
        shortlist.region_shots[region] += clip.count * share * static_cast<double>(shots);
      }
    };
    const Cover& cover = job_.covers[i];
    for (const CharacterShot& shot : cover.character_shots) add(shot.at, 1);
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
    areas.push_back(space_.area(candidate.pattern.size));
  const planning::Prices lp_prices = planning::price_table(
      to_table(shortlist, space_, space_.stencil()), areas, space_.capacity());
  const auto regions = static_cast<double>(lp_prices.regions.size());
  prices_.area_price = std::max(lp_prices.area * regions, prices_.area_price / kSteepestFall);
  for (std::size_t region = 0; region < lp_prices.regions.size(); ++region) {
    prices_.region_weights[region] =
        (prices_.region_weights[region] + lp_prices.regions[region] * regions) / 2;
  }
}

double Learner::cost_of(const Shortlist& shortlist) const {
  const auto regions = static_cast<double>(shortlist.region_shots.size());
  return std::ranges::max(shortlist.region_shots) * regions +
         prices_.area_price * std::max(area_of(shortlist.candidates, space_), space_.capacity());
}

}  // namespace eblow::osp::design
