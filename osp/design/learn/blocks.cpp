#include "osp/design/learn/blocks.hpp"

#include <tbb/parallel_for.h>

#include <map>

#include "lp/support/random.hpp"
#include "osp/design/learn/area_hash.hpp"
#include "osp/design/learn/window_cutting.hpp"
#include "osp/geometry/rect_grid.hpp"

namespace eblow::osp::design {
namespace {

using Axis = Coord Point::*;

// More probes find smaller arrays, and take longer. One that holds this many bars expects a probe.
constexpr std::size_t kBarsPerProbe = 150;
// So that a clip of few bars is still probed all over.
constexpr std::size_t kFewestProbes = 40;
constexpr Coord kLongestPeriod = 3;  // in reaches
// Each try hashes a whole aperture. A period with more equal bars in line than this is missed.
constexpr std::size_t kMostPeriodsTried = 12;

class ArrayProbe {
 public:
  ArrayProbe(const Rects& bars, Coord reach) : bars_(bars), grid_(bars), reach_(reach) {}

  struct Block {
    Rect window;
    Point period;  // 0 along an axis on which it does not repeat
  };

  std::optional<Block> block_at(const Rect& bar) const {
    const Rect around = widened({bar.low, bar.low}, reach_ / 2);
    Block block{around, {period(bar, around, &Point::x), period(bar, around, &Point::y)}};
    // Along one axis alone, the block's other sides are a guess, which pays only for short periods.
    const auto [shorter, longer] = std::minmax(block.period.x, block.period.y);
    if (longer == 0 || (shorter == 0 && 2 * longer > reach_)) return std::nullopt;
    Rect cell = around;
    for (const Axis axis : {&Point::x, &Point::y}) {
      if (block.period.*axis > 0) cell.high.*axis = cell.low.*axis + block.period.*axis;
    }
    for (const Axis axis : {&Point::x, &Point::y}) {
      const auto [low, high] =
          block.period.*axis > 0 ? whole_periods(cell, axis) : whole_bars(cell, axis);
      if (low >= high) return std::nullopt;
      block.window.low.*axis = low;
      block.window.high.*axis = high;
    }
    return block;
  }

  Figures content(const Rect& window) const {
    Figures figures;
    grid_.for_each_overlapping(
        window, [&](std::size_t i) { figures.bars.push_back(common_part(bars_[i], window)); });
    return figures;
  }

  std::uint64_t hash(const Rect& window) const {
    std::uint64_t sum = 0;
    grid_.for_each_overlapping(window, [&](std::size_t i) {
      sum += AreaHash::get().of(common_part(bars_[i], window) + -window.low);
    });
    return sum;
  }

 private:
  // The shortest step to an equal bar at which the surroundings are the same, on both sides.
  Coord period(const Rect& bar, const Rect& around, Axis axis) const {
    Rect ray{bar.low, bar.low};
    ray.high.*axis += kLongestPeriod * reach_;
    std::vector<Point> steps;
    grid_.for_each_touching(ray, [&](std::size_t i) {
      const Point step = bars_[i].low - bar.low;
      if (step.*axis > 0 && step.x * step.y == 0 && bars_[i] == bar + step) steps.push_back(step);
    });
    std::sort(steps.begin(), steps.end());
    steps.resize(std::min(steps.size(), kMostPeriodsTried));
    const std::uint64_t own = steps.empty() ? 0 : hash(around);
    for (const Point step : steps) {
      if (hash(around + step) == own && hash(around + -step) == own) return step.*axis;
    }
    return 0;
  }

  // As many periods as fit, from a line that cuts fewest bars and follows the widest gap. Any probe
  // of the same array finds the same line.
  std::pair<Coord, Coord> whole_periods(const Rect& cell, Axis axis) const {
    const Coord period = cell.high.*axis - cell.low.*axis;
    const auto across = axis == &Point::x ? &Point::y : &Point::x;
    Rects near;
    Rect wider = cell;
    wider.low.*axis -= period;
    grid_.for_each_overlapping(wider, [&](std::size_t i) { near.push_back(bars_[i]); });
    std::optional<std::tuple<Coord, Coord, Coord, Coord, Coord>> best;
    for (const Rect& bar : near) {
      const Coord line = bar.low.*axis;
      if (line < cell.low.*axis) continue;
      Coord cut = 0;
      Coord gap = period;
      for (const Rect& other : near) {
        if (other.low.*axis >= line) continue;
        if (other.high.*axis > line)
          cut += common_part(other, wider).high.*across - common_part(other, wider).low.*across;
        gap = std::min(gap, std::max(line - other.high.*axis, Coord{0}));
      }
      const std::tuple rank(cut, -gap, bar.width(), bar.height(), line);
      if (!best || rank < *best) best = rank;
    }
    if (!best) return {};
    const Coord count = std::max((reach_ - std::get<1>(*best)) / period, Coord{1});
    return {std::get<4>(*best), std::get<4>(*best) + count * period};
  }

  // The bars that lie wholly within the cell along this axis.
  std::pair<Coord, Coord> whole_bars(const Rect& cell, Axis axis) const {
    Rect all;
    grid_.for_each_overlapping(cell, [&](std::size_t i) {
      if (cell.low.*axis <= bars_[i].low.*axis && bars_[i].high.*axis <= cell.high.*axis)
        all.include(bars_[i]);
    });
    return {all.low.*axis, all.high.*axis};
  }

  const Rects& bars_;
  RectGrid grid_;
  Coord reach_;
};

// By the hash of what they cover.
using FoundBlocks = std::map<std::uint64_t, Proposal>;

void note_block(const ArrayProbe& probe, const Rect& window, double bars_met, double share,
                const GridWriter& writer, FoundBlocks& found) {
  const Figures content = probe.content(window);
  if (content.bars.empty()) return;
  Proposal& proposal = found[probe.hash(content.bounds())];
  if (proposal.parts.empty()) proposal.parts = cut_into_windows(content, writer);
  proposal.uses += share * bars_met / static_cast<double>(content.bars.size());
  proposal.gain += share * bars_met;
}

FoundBlocks probe_clip(const Clip& clip, const GridWriter& writer, Random random) {
  // A single row or column is used only at an array's rim, so it ranks far below the block.
  constexpr double kRimShare = 0.03;
  const Rects& bars = clip.figures.bars;
  const ArrayProbe probe(bars, writer.reach);
  const std::size_t probes = std::min(bars.size(), kFewestProbes + bars.size() / kBarsPerProbe);
  FoundBlocks found;
  for (std::size_t i = 0; i < probes; ++i) {
    const auto block = probe.block_at(random.pick(bars));
    if (!block) continue;
    const double bars_met =
        clip.count * static_cast<double>(bars.size()) / static_cast<double>(probes);
    note_block(probe, block->window, bars_met, 1, writer, found);
    for (const Axis axis : {&Point::x, &Point::y}) {
      Rect rim = block->window;
      rim.high.*axis = rim.low.*axis + block->period.*axis;
      if (block->period.*axis > 0 && rim != block->window)
        note_block(probe, rim, bars_met, kRimShare, writer, found);
    }
  }
  return found;
}

}  // namespace

Proposals propose_blocks(const Sample& sample, const StencilSpace& space, std::uint64_t seed,
                         const Poll& poll) {
  std::vector<FoundBlocks> found(sample.clips.size());
  tbb::parallel_for(std::size_t{0}, found.size(), [&](std::size_t i) {
    poll();
    found[i] = probe_clip(sample.clips[i], space.writer(), Random(seed + i));
  });
  FoundBlocks all;
  for (const FoundBlocks& some : found) {
    for (const auto& [hash, proposal] : some) {
      const auto [known, is_new] = all.try_emplace(hash, proposal);
      if (is_new) continue;
      known->second.uses += proposal.uses;
      known->second.gain += proposal.gain;
    }
  }
  Proposals proposals;
  for (auto& [hash, proposal] : all) proposals.push_back(std::move(proposal));
  return proposals;
}

}  // namespace eblow::osp::design
