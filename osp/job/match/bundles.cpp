#include "osp/job/match/bundles.hpp"

namespace eblow::osp::layout {

std::optional<Coord Point::*> bundle_axis(const Pattern& pattern, Coord reach) {
  if (!pattern.parts.pieces.empty()) return std::nullopt;
  for (Coord Point::*const axis : {&Point::x, &Point::y}) {
    const Coord length = pattern.size.*axis;
    const auto is_wire = [&](const Rect& bar) { return bar.high.*axis - bar.low.*axis == length; };
    if (length >= shortest_bundle(reach) && std::ranges::all_of(pattern.parts.bars, is_wire))
      return axis;
  }
  return std::nullopt;
}

std::vector<Coord> wire_starts(const Rects& bars, Coord Point::*along, Coord length) {
  const Coord border = bounds_of(bars).low.*along;
  std::vector<Coord> starts;
  for (const Rect& bar : bars) {
    if (bar.high.*along - bar.low.*along >= length && bar.low.*along > border)
      starts.push_back(bar.low.*along);
  }
  std::ranges::sort(starts);
  return starts;
}

BundleLines::BundleLines(const Rects& bars, Coord Point::*along, Coord spacing)
    : along_(along), spacing_(spacing) {
  std::vector<Coord> phases = wire_starts(bars, along, spacing);
  for (Coord& phase : phases) phase = (phase % spacing + spacing) % spacing;
  std::ranges::sort(phases);
  phase_ = bounds_of(bars).low.*along;
  std::ptrdiff_t most = 0;
  for (auto first = phases.begin(); first != phases.end();) {
    const auto end = std::upper_bound(first, phases.end(), *first);
    if (end - first > most) {
      most = end - first;
      phase_ = *first;
    }
    first = end;
  }
}

}  // namespace eblow::osp::layout
