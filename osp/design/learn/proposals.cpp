#include "osp/design/learn/proposals.hpp"

#include "osp/design/learn/curved_patterns.hpp"
#include "osp/geometry/rect_grid.hpp"

namespace eblow::osp::design {
namespace {

using Axis = Coord Point::*;

constexpr int kMostIslandSplits = 2;

// Each strip starts at the first thing that is left, and takes all that ends within the reach.
std::vector<Figures> greedy_strips(Figures figures, Axis axis, Coord reach) {
  std::vector<Figures> strips;
  while (!figures.bounds().is_empty()) {
    const Coord end = figures.bounds().low.*axis + reach;
    Figures& strip = strips.emplace_back();
    std::erase_if(figures.bars, [&](Rect& bar) {
      const bool is_long = bar.high.*axis - bar.low.*axis > reach;
      if (bar.low.*axis >= end || (bar.high.*axis > end && !is_long)) return false;
      Rect& taken = strip.bars.emplace_back(bar);
      if (bar.high.*axis <= end) return true;
      taken.high.*axis = bar.low.*axis = end;
      return false;
    });
    std::erase_if(figures.pieces, [&](const PlacedPiece& one) {
      if (one.bounds().high.*axis > end) return false;
      strip.pieces.push_back(one);
      return true;
    });
  }
  return strips;
}

// For bars alone.
Figures part_between(const Figures& figures, Axis axis, Coord from, Coord to) {
  Rect window = figures.bounds();
  window.low.*axis = from;
  window.high.*axis = to;
  return {clipped(figures.bars, window)};
}

// Into equal strips if that saves one, or if bars must be cut in any case.
std::vector<Figures> cut_into_strips(const Figures& figures, Axis axis, Coord reach) {
  std::vector<Figures> strips = greedy_strips(figures, axis, reach);
  const Coord low = figures.bounds().low.*axis;
  const Coord length = figures.bounds().high.*axis - low;
  const Coord fewest = divide_up(length, reach);
  if (!figures.pieces.empty()) return strips;
  const auto is_long = [&](const Rect& bar) { return bar.high.*axis - bar.low.*axis > reach; };
  if (std::ssize(strips) <= fewest && std::ranges::none_of(figures.bars, is_long)) return strips;
  strips.clear();
  for (Coord i = 0; i < fewest; ++i) {
    Figures strip =
        part_between(figures, axis, low + length * i / fewest, low + length * (i + 1) / fewest);
    if (!strip.bars.empty()) strips.push_back(std::move(strip));
  }
  return strips;
}

// The bounds of the empty areas that bars cut off from the outside.
Rects islands_of(const Rects& bars) {
  if (bars.size() < 4) return {};
  const Rect frame = widened(bounds_of(bars), 1);
  const Rects empty = subtract({frame}, bars);
  Rects islands;
  cluster(empty, share_an_edge).for_each_set(empty, [&](const Rects& area) {
    if (bounds_of(area) != frame) islands.push_back(bounds_of(area));
  });
  return islands;
}

// The bars on either side of a point, by their centres. None is cut.
std::vector<Figures> bars_around(const Figures& figures, Point middle, Axis axis) {
  const auto along = [&](Point point) { return axis == &Point::x ? point : flipped(point); };
  std::vector<Figures> halves(2);
  for (const Rect& bar : figures.bars) {
    halves[along((bar.low + bar.high) / 2) < along(middle) ? 0 : 1].bars.push_back(bar);
  }
  return halves;
}

// At the middle of an island, in the way that leaves fewest. Whole bars are matched more readily.
std::vector<Figures> split_at_island(const Figures& figures, const Rects& islands) {
  const Rect box = figures.bounds();
  const Point middle = (islands[islands.size() / 2].low + islands[islands.size() / 2].high) / 2;
  std::vector<std::vector<Figures>> ways{bars_around(figures, middle, &Point::x),
                                         bars_around(figures, middle, &Point::y)};
  for (const Axis axis : {&Point::x, &Point::y}) {
    ways.push_back({part_between(figures, axis, box.low.*axis, middle.*axis),
                    part_between(figures, axis, middle.*axis, box.high.*axis)});
  }
  return *std::ranges::min_element(ways, {}, [](const std::vector<Figures>& halves) {
    return islands_of(halves[0].bars).size() + islands_of(halves[1].bars).size();
  });
}

}  // namespace

std::vector<Figures> cut_into_windows(const Figures& figures, Coord reach) {
  const auto is_large = [&](const PlacedPiece& one) {
    return std::max(one.piece->size.x, one.piece->size.y) > reach;
  };
  if (figures.bounds().is_empty() || std::ranges::any_of(figures.pieces, is_large)) return {};
  std::vector<Figures> best;
  for (const auto& [first, second] : {std::pair(&Point::x, &Point::y), {&Point::y, &Point::x}}) {
    std::vector<Figures> windows;
    for (const Figures& strip : cut_into_strips(figures, first, reach)) {
      for (Figures& window : cut_into_strips(strip, second, reach))
        windows.push_back(std::move(window));
    }
    if (best.empty() || windows.size() < best.size()) best = std::move(windows);
  }
  return best;
}

void Pool::add(const Pattern& pattern, double uses) {
  const auto [known, is_new] = numbers_.try_emplace(pattern, patterns_.size());
  if (is_new) {
    patterns_.push_back(pattern);
    uses_.push_back(uses);
    area_ += space_.area(pattern.size);
  } else {
    uses_[known->second] = std::max(uses_[known->second], uses);
  }
}

void Pool::add(const Figures& parts, double uses, int splits) {
  const Rect box = parts.bounds();
  if (box.is_empty() || !space_.fits(box.high - box.low)) return;
  const Pattern pattern = make_pattern(parts, space_.writer().max_shot);
  if (pattern.is_rectangle() || pattern.plain_shots <= 1) return;
  if (numbers_.contains(pattern)) return add(pattern, uses);
  if (!pattern.parts.pieces.empty()) {
    for (const Pattern& part : makeable_curved_patterns(pattern, space_.writer())) add(part, uses);
    return;
  }
  const Rects islands = islands_of(pattern.parts.bars);
  if (islands.empty()) return add(pattern, uses);
  if (splits == kMostIslandSplits) return;
  for (const Figures& half : split_at_island(pattern.parts, islands)) add(half, uses, splits + 1);
}

void Pool::add(Proposals proposals, double area) {
  const Coord reach = space_.writer().reach;
  std::erase_if(proposals, [](const Proposal& proposal) { return proposal.parts.empty(); });
  for (Proposal& proposal : proposals) {
    double taken = 0;
    for (const Figures& part : proposal.parts) {
      const Rect box = part.bounds();
      taken += space_.area({std::min(box.width(), reach), std::min(box.height(), reach)});
    }
    proposal.gain /= taken;
  }
  std::ranges::stable_sort(proposals, std::greater(), &Proposal::gain);
  const double enough = area_ + area;
  for (const Proposal& proposal : proposals) {
    if (area_ >= enough) break;
    for (const Figures& part : proposal.parts) add(part, proposal.uses, 0);
  }
}

}  // namespace eblow::osp::design
