#include "osp/design/learner.hpp"

#include <tbb/parallel_invoke.h>

#include <cmath>
#include <utility>

#include "osp/design/learn/blocks.hpp"
#include "osp/design/learn/cells.hpp"
#include "osp/design/learn/contest.hpp"
#include "osp/design/learn/cutouts.hpp"
#include "osp/design/learn/fine_features.hpp"
#include "osp/design/learn/groups.hpp"
#include "osp/design/learn/rect_characters.hpp"
#include "osp/design/learn/windows.hpp"
#include "osp/design/learn/wire_pitch.hpp"
#include "osp/fracture/recutting.hpp"
#include "osp/planning/prices.hpp"

namespace eblow::osp::design {
namespace {

// At first, the whole stencil is taken to be worth this share of the shots without it.
constexpr double kFirstWorth = 0.03;
// Areas, in stencils. With several regions the planner needs more choice, to balance them.
constexpr double kShortlistArea = 1.1;
constexpr double kShortlistAreaWithRegions = 1.3;
// What each source may add to a round's pool, in stencils. A round's time grows with their sum.
constexpr double kGroupArea = 2;
constexpr double kRecutArea = 1.5;
constexpr double kCellArea = 1.5;
constexpr double kBlockArea = 0.5;
constexpr double kCutoutArea = 0.2;
constexpr double kBusyWindowArea = 1;
constexpr double kWindowGridArea = 1.2;
// Blocks are found by random probes, and a second round finds those that the first has missed.
constexpr int kRoundsWithBlocks = 2;
// A first guess, which the contest corrects: enough for it to be tried wherever it fits.
constexpr double kUsesOfAStartPattern = 100;
// A round that gains less than this share of the shots is quiet: that is within the noise.
constexpr double kQuietGain = 0.02;
// After a round that gains this much, one quiet round may be chance.
constexpr double kLargeGain = 0.04;
// Of the price of area in one round, as a factor. A price that falls faster overshoots.
constexpr double kSteepestFall = 1.5;

double total_shots(const Shortlist& shortlist) {
  return std::reduce(shortlist.region_shots.begin(), shortlist.region_shots.end());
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

Table to_table(const Shortlist& shortlist, Size stencil, const std::function<Box(Point)>& box_of) {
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
  // A line of two shots, repeated n times, saves n and keeps n. What is kept comes off the rest,
  // and every region gets the same amount more, so that no rest is negative.
  std::vector<std::int64_t> rest = counts(shortlist.region_shots);
  for (const Candidate& candidate : shortlist.candidates) {
    table.characters.push_back({std::to_string(table.characters.size()),
                                box_of(candidate.pattern.size), Shots(2),
                                counts(candidate.savings)});
    for (std::size_t region = 0; region < rest.size(); ++region)
      rest[region] -= table.characters.back().repeats[region];
  }
  const std::int64_t shift = std::max<std::int64_t>(-std::ranges::min(rest), 0);
  for (std::int64_t& shots : rest) shots += shift;
  table.characters.push_back({"rest", box_of({1, 1}), Shots(1), rest});
  return table;
}

Learner::Learner(const std::vector<LayerWork>& layers, const Sample& sample,
                 const StencilSpace& space, const StartPatterns& start, std::uint64_t seed)
    : layers_(layers),
      sample_(sample),
      space_(&space),
      start_(start),
      seed_(seed),
      bundle_lengths_(choose_bundle_lengths(sample, space.writer().reach)) {
  prices_.region_weights.assign(layers.front().regions.size(), 1);
  for (const Clip& clip : sample.clips) job_.covers.push_back({.shaped = clip.figures});
  const Shortlist plain = assess();
  prices_.area_price = kFirstWorth * total_shots(plain) / space.capacity();
  choose_rectangles();
  best_ = assess();
}

void Learner::run_round(const StencilSpace& space, const Poll& poll) {
  // What a stencil is worth in all hardly grows with its size, so the price of its area falls.
  prices_.area_price *= space_->capacity() / space.capacity();
  const bool is_new_stencil = std::exchange(space_, &space) != &space || round_ == 0;
  const Pool pool = gather_pool(poll);
  // On a stencil of a few characters, a tenth more would not be one more to choose from.
  const double one_more = space.area({space.writer().reach, space.writer().reach});
  const double share =
      prices_.region_weights.size() > 1 ? kShortlistAreaWithRegions : kShortlistArea;
  const double area = std::max(share * space.capacity(), space.capacity() + 2 * one_more);
  const double set_aside =
      area_of(rect_characters_, space) + area_of(sample_.periodic_characters, space);
  job_ = hold_contest(sample_, pool, rect_sizes_, space, prices_,
                      std::max(area - set_aside, area / 2), poll);
  choose_rectangles();

  const Shortlist latest = assess();
  const double price_before = prices_.area_price;
  take_prices(latest);
  const double gain = cost_of(best_) - cost_of(latest);
  const double gain_before =
      std::exchange(last_gain_, is_new_stencil ? 0 : gain / total_shots(latest));
  is_in_flux_ = is_new_stencil || last_gain_ > kQuietGain || gain_before > kLargeGain ||
                (area_of(latest.candidates, space) < space.capacity() && gain > 0) ||
                prices_.area_price > kSteepestFall * price_before;
  if (is_new_stencil || cost_of(latest) < cost_of(best_)) {
    best_ = latest;
    best_round_ = round_;
  }
  ++round_;
}

Pool Learner::gather_pool(const Poll& poll) const {
  const Grouping grouping{sample_, job_, *space_, prices_, rect_sizes_, bundle_lengths_, poll};
  Proposals cells;
  Proposals blocks;
  Proposals groups;
  Proposals recuts;
  const auto seed = [&] {
    if (round_ == 0) cells = propose_cells(layers_, *space_, poll);
    if (round_ < kRoundsWithBlocks) blocks = propose_blocks(sample_, *space_, seed_ + round_, poll);
  };
  const auto recut = [&] {
    if (round_ > 0) recuts = propose_recuts(grouping);
  };
  tbb::parallel_invoke(seed, recut, [&] { groups = propose_groups(grouping); });

  const double stencil = space_->capacity();
  Pool pool(*space_, poll);
  for (const Pattern& pattern : start_.patterns) {
    if (start_.are_kept) pool.keep(pattern);
  }
  // Where many patterns would divide one bar, the first ones get their way.
  std::vector<std::size_t> order = IdRange<std::size_t>(job_.candidates.size()).to_vector();
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t i) {
    return job_.candidates[i].uses * static_cast<double>(job_.candidates[i].pattern.plain_shots);
  });
  for (const std::size_t i : order) pool.add(job_.candidates[i].pattern, job_.candidates[i].uses);
  for (const Pattern& pattern : start_.patterns) {
    if (!start_.are_kept && round_ == 0) pool.add(pattern.parts, kUsesOfAStartPattern);
  }
  pool.add(std::move(cells), kCellArea * stencil);
  pool.add(std::move(blocks), kBlockArea * stencil);
  pool.add(std::move(groups), kGroupArea * stencil);
  pool.add(std::move(recuts), kRecutArea * stencil);
  if (round_ > 0) {
    pool.add(propose_cutouts(grouping), kCutoutArea * stencil);
    pool.add(propose_busy_windows(grouping), kBusyWindowArea * stencil);
    pool.add(propose_window_grid(grouping), kWindowGridArea * stencil);
  }
  return pool;
}

void Learner::choose_rectangles() {
  rect_sizes_.clear();
  for (const Pattern& pattern : start_.patterns) {
    if (start_.are_kept && pattern.is_rectangle()) rect_sizes_.push_back(pattern.size);
  }
  rect_characters_ =
      choose_rect_characters(sample_, job_, *space_, prices_, bundle_lengths_, rect_sizes_);
  for (const Candidate& candidate : rect_characters_) rect_sizes_.push_back(candidate.pattern.size);
}

std::vector<std::string> Learner::fine_feature_warnings() const {
  return warn_of_fine_features(sample_, job_, *space_);
}

Shortlist Learner::assess() const {
  Shortlist shortlist{job_.candidates, std::vector<double>(prices_.region_weights.size())};
  std::erase_if(shortlist.candidates, [](const Candidate& candidate) { return candidate.is_kept; });
  shortlist.candidates.insert(shortlist.candidates.end(), rect_characters_.begin(),
                              rect_characters_.end());
  shortlist.candidates.insert(shortlist.candidates.end(), sample_.periodic_characters.begin(),
                              sample_.periodic_characters.end());
  std::ranges::copy(sample_.periodic_shots, shortlist.region_shots.begin());
  RectCutter cutter(space_->writer(), rect_sizes_);
  for (std::size_t i = 0; i < sample_.clips.size(); ++i) {
    const Clip& clip = sample_.clips[i];
    const auto add = [&](Point at, double shots) {
      for (const auto& [region, share] : clip.regions_at(at)) {
        shortlist.region_shots[region] += clip.count * share * shots;
      }
    };
    const Cover& cover = job_.covers[i];
    for (const CharacterShot& shot : cover.character_shots) add(shot.at, 1);
    const std::vector<float> costs = costs_of_bars(cover.shaped.bars, cutter);
    for (std::size_t bar = 0; bar < costs.size(); ++bar) {
      add((cover.shaped.bars[bar].low + cover.shaped.bars[bar].high) / 2, costs[bar]);
    }
    for (const PlacedPiece& placed : cover.shaped.pieces)
      add(placed.at, static_cast<double>(placed.piece->shots.size()));
  }
  return shortlist;
}

// The LP's prices jump from round to round, so they are only approached. Where the shortlist does
// not fill the stencil the LP gives area away, and its price falls.
void Learner::take_prices(const Shortlist& shortlist) {
  std::vector<double> areas;
  areas.reserve(shortlist.candidates.size());
  for (const Candidate& candidate : shortlist.candidates)
    areas.push_back(space_->area(candidate.pattern.size));
  const planning::Prices lp_prices = planning::price_table(
      to_table(shortlist, space_->stencil(),
               [&](Point size) { return space_->box(size, space_->writer().reach); }),
      areas, space_->capacity());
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
         prices_.area_price * std::max(area_of(shortlist.candidates, *space_), space_->capacity());
}

}  // namespace eblow::osp::design
