#include "osp/design/learn/mending.hpp"

#include <array>

#include "osp/design/learn/curved_patterns.hpp"
#include "osp/design/learn/stencil_rules.hpp"
#include "osp/fracture/recutting.hpp"
#include "osp/geometry/rect_grid.hpp"

namespace eblow::osp::design {

using namespace layout;

namespace {

using Halves = std::array<Rects, 2>;

// Each mend can double the patterns, and the smaller they get the less they save. Four let a rule
// allow a sixteenth of the aperture's area.
constexpr int kMostMends = 4;

Rects bars_between(const Rects& bars, Coord Point::*axis, Coord from, Coord to) {
  if (from >= to) return {};
  Rect window = bounds_of(bars);
  window.low.*axis = from;
  window.high.*axis = to;
  return clipped(bars, window);
}

// The bars on either side of a point, by their centres. None is cut, and thin ones follow their
// supports.
Halves bars_around(const Rects& bars, Point middle, Coord Point::*axis, Coord min_shot) {
  Rects deciding = bars;
  for (const auto [bar, support] : find_hanging_bars(bars, RectGrid(bars), min_shot))
    deciding[bar] = deciding[support];
  const auto along = [&](Point point) { return axis == &Point::x ? point : flipped(point); };
  Halves halves;
  for (std::size_t i = 0; i < bars.size(); ++i) {
    halves[along((deciding[i].low + deciding[i].high) / 2) < along(middle) ? 0 : 1].push_back(
        bars[i]);
  }
  return halves;
}

// At the middle of the breach, in the way that leaves least to mend. Whole bars come first, since
// they are matched more readily.
Halves split_at(const Rects& bars, const Breach& breach, const GridWriter& writer) {
  const Rect box = bounds_of(bars);
  const Point middle = (breach.where.low + breach.where.high) / 2;
  std::array axes{&Point::x, &Point::y};
  if (breach.rule == StencilRule::max_open_area && box.height() > box.width())
    std::swap(axes[0], axes[1]);
  std::vector<Halves> ways;
  ways.reserve(2 * axes.size());
  for (const auto axis : axes) ways.push_back(bars_around(bars, middle, axis, writer.min_shot));
  for (const auto axis : axes) {
    ways.push_back({bars_between(bars, axis, box.low.*axis, middle.*axis),
                    bars_between(bars, axis, middle.*axis, box.high.*axis)});
  }
  std::vector<std::size_t> faults;
  for (const Halves& halves : ways) {
    std::size_t count = 0;
    for (const Rects& half : halves) {
      if (half.empty()) {
        count += bars.size() + 2;  // nothing is split
      } else if (breach.rule == StencilRule::no_island) {
        count += islands_of(half).size();
      } else if (broken_rule(make_pattern(Figures{half}, writer.max_shot), writer)) {
        ++count;
      }
    }
    faults.push_back(count);
  }
  return ways[std::ranges::min_element(faults) - faults.begin()];
}

// Sets the smallest bar at each narrow place aside. Wires that lie too close become two patterns
// that interleave, and the thin rim that a window cut off is dropped with the next mend.
Halves without_narrow_places(const Rects& bars, const GridWriter& writer) {
  const RectGrid grid(bars);
  std::vector<bool> is_aside(bars.size());
  for (const Breach& breach : narrow_places(bars, writer)) {
    std::vector<std::size_t> near;
    grid.for_each_touching(breach.where, [&](std::size_t bar) { near.push_back(bar); });
    if (std::ranges::any_of(near, [&](std::size_t bar) { return is_aside[bar]; })) continue;
    is_aside[std::ranges::min(near, {}, [&](std::size_t bar) {
      const bool is_thin = std::min(bars[bar].width(), bars[bar].height()) < writer.min_opening;
      return std::tuple(!is_thin, area_of(bars[bar]), bars.size() - bar);
    })] = true;
  }
  Halves halves;
  for (std::size_t bar = 0; bar < bars.size(); ++bar)
    halves[is_aside[bar] ? 1 : 0].push_back(bars[bar]);
  return halves;
}

void add_mended(const Pattern& pattern, const GridWriter& writer, int mends,
                std::vector<Pattern>& good) {
  const std::optional<Breach> breach = broken_rule(pattern, writer);
  if (!breach) return good.push_back(pattern);
  if (mends == kMostMends) return;
  const Rects& bars = pattern.parts.bars;
  const bool is_narrow =
      breach->rule == StencilRule::min_opening || breach->rule == StencilRule::min_bridge;
  for (Rects& half :
       is_narrow ? without_narrow_places(bars, writer) : split_at(bars, *breach, writer)) {
    if (half.empty() || half == bars) continue;
    add_mended(make_pattern(Figures{std::move(half)}, writer.max_shot), writer, mends + 1, good);
  }
}

}  // namespace

std::vector<Pattern> makeable_patterns(const Pattern& pattern, const GridWriter& writer) {
  if (!pattern.parts.pieces.empty()) return makeable_curved_patterns(pattern, writer);
  std::vector<Pattern> good;
  add_mended(pattern, writer, 0, good);
  return good;
}

}  // namespace eblow::osp::design
