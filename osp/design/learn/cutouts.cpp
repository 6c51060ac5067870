#include "osp/design/learn/cutouts.hpp"

#include <map>

#include "osp/design/learn/area_hash.hpp"
#include "osp/fracture/recutting.hpp"

namespace eblow::osp::design {
namespace {

// What is left around a cutout takes about so many more shots than before.
constexpr double kShotsAroundACutout = 3;

// The window moves out to take in what it would leave too thin.
Rect without_thin_rests(Rect window, const Rects& bars, const RectGrid& grid, Coord thinnest) {
  const Rect first = window;
  grid.for_each_overlapping(first, [&](std::size_t bar) {
    for (const auto axis : {&Point::x, &Point::y}) {
      if (first.low.*axis - bars[bar].low.*axis < thinnest)
        window.low.*axis = std::min(window.low.*axis, bars[bar].low.*axis);
      if (bars[bar].high.*axis - first.high.*axis < thinnest)
        window.high.*axis = std::max(window.high.*axis, bars[bar].high.*axis);
    }
  });
  return window;
}

}  // namespace

Proposals propose_cutouts(const Grouping& grouping) {
  const GridWriter& writer = grouping.space.writer();
  const Coord thinnest = std::max(writer.min_shot, writer.min_opening);
  RectCutter cutter(writer, grouping.rect_characters);
  std::map<std::uint64_t, Proposal> found;
  for (std::size_t i = 0; i < grouping.sample.clips.size(); ++i) {
    grouping.poll();
    const Clip& clip = grouping.sample.clips[i];
    const Rects& bars = grouping.job.covers[i].shaped.bars;
    const std::vector<float> costs = costs_of_bars(bars, cutter);
    const RectGrid grid(bars);
    for (std::size_t bar = 0; bar < bars.size(); ++bar) {
      if (!cutter.leaves_slivers(bars[bar]) || costs[bar] < kSliverCost ||
          !clip.counts(bars[bar].low))
        continue;
      const Rect window = without_thin_rests(widened(bars[bar], thinnest), bars, grid, thinnest);
      Figures cutout;
      grid.for_each_overlapping(window, [&](std::size_t near) {
        cutout.bars.push_back(common_part(bars[near], window));
      });
      const Point corner = cutout.bounds().low;
      for (Rect& part : cutout.bars) part = part + -corner;
      Proposal& proposal = found[AreaHash::get().of(cutout)];
      const double uses = clip.count * grouping.prices.importance(clip, bars[bar].low);
      proposal = {{std::move(cutout)},
                  proposal.uses + uses,
                  proposal.gain + uses * (costs[bar] - kShotsAroundACutout)};
    }
  }
  Proposals proposals;
  for (auto& [hash, proposal] : found) {
    const Point size = proposal.parts[0].bounds().high;
    if (grouping.space.fits(size) &&
        2 * proposal.gain > grouping.prices.area_price * grouping.space.area(size))
      proposals.push_back(std::move(proposal));
  }
  return proposals;
}

}  // namespace eblow::osp::design
