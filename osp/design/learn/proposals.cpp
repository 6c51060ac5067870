#include "osp/design/learn/proposals.hpp"

#include "osp/fracture/rect_grid.hpp"
#include "osp/geometry/booleans.hpp"

namespace eblow::osp::design {
namespace {

using Axis = Coord Point::*;

constexpr int kMostIslandSplits = 2;

// Each strip starts at the first thing that is left, and takes all that ends within the reach.
std::vector<Field> greedy_strips(Field field, Axis axis, Coord reach) {
  std::vector<Field> strips;
  while (!field.bounds().is_empty()) {
    const Coord end = field.bounds().low.*axis + reach;
    Field& strip = strips.emplace_back();
    std::erase_if(field.bars, [&](Rect& bar) {
      const bool is_long = bar.high.*axis - bar.low.*axis > reach;
      if (bar.low.*axis >= end || (bar.high.*axis > end && !is_long)) return false;
      Rect& taken = strip.bars.emplace_back(bar);
      if (bar.high.*axis <= end) return true;
      taken.high.*axis = bar.low.*axis = end;
      return false;
    });
    std::erase_if(field.pieces, [&](const PlacedPiece& one) {
      if (one.bounds().high.*axis > end) return false;
      strip.pieces.push_back(one);
      return true;
    });
  }
  return strips;
}

// For bars alone.
Field part_between(const Field& field, Axis axis, Coord from, Coord to) {
  Rect window = field.bounds();
  window.low.*axis = from;
  window.high.*axis = to;
  return {clipped(field.bars, window)};
}

// Into equal strips if that saves one, or if bars must be cut in any case.
std::vector<Field> cut_into_strips(const Field& field, Axis axis, Coord reach) {
  std::vector<Field> strips = greedy_strips(field, axis, reach);
  const Coord low = field.bounds().low.*axis;
  const Coord length = field.bounds().high.*axis - low;
  const Coord fewest = divide_up(length, reach);
  if (!field.pieces.empty()) return strips;
  const auto is_long = [&](const Rect& bar) { return bar.high.*axis - bar.low.*axis > reach; };
  if (std::ssize(strips) <= fewest && std::ranges::none_of(field.bars, is_long)) return strips;
  strips.clear();
  for (Coord i = 0; i < fewest; ++i) {
    Field strip =
        part_between(field, axis, low + length * i / fewest, low + length * (i + 1) / fewest);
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
std::vector<Field> bars_around(const Field& field, Point middle, Axis axis) {
  const auto along = [&](Point point) { return axis == &Point::x ? point : flipped(point); };
  std::vector<Field> halves(2);
  for (const Rect& bar : field.bars) {
    halves[along((bar.low + bar.high) / 2) < along(middle) ? 0 : 1].bars.push_back(bar);
  }
  return halves;
}

// At the middle of an island, in the way that leaves fewest. Whole bars are matched more readily.
std::vector<Field> split_at_island(const Field& field, const Rects& islands) {
  const Rect box = field.bounds();
  const Point middle = (islands[islands.size() / 2].low + islands[islands.size() / 2].high) / 2;
  std::vector<std::vector<Field>> ways{bars_around(field, middle, &Point::x),
                                       bars_around(field, middle, &Point::y)};
  for (const Axis axis : {&Point::x, &Point::y}) {
    ways.push_back({part_between(field, axis, box.low.*axis, middle.*axis),
                    part_between(field, axis, middle.*axis, box.high.*axis)});
  }
  return *std::ranges::min_element(ways, {}, [](const std::vector<Field>& halves) {
    return islands_of(halves[0].bars).size() + islands_of(halves[1].bars).size();
  });
}

// A stencil holds merged polygons, from which the same pieces must come again.
bool survives_a_stencil(const Glyph& glyph, Optics optics) {
  const Geometry geometry = merged_geometry(glyph.parts);
  return !geometry.empty() && !encloses_island(geometry) && make_glyph(geometry, optics) == glyph;
}

}  // namespace

std::vector<Field> cut_into_windows(const Field& field, Coord reach) {
  const auto is_large = [&](const PlacedPiece& one) {
    return std::max(one.piece->size.x, one.piece->size.y) > reach;
  };
  if (field.bounds().is_empty() || std::ranges::any_of(field.pieces, is_large)) return {};
  std::vector<Field> best;
  for (const auto& [first, second] : {std::pair(&Point::x, &Point::y), {&Point::y, &Point::x}}) {
    std::vector<Field> windows;
    for (const Field& strip : cut_into_strips(field, first, reach)) {
      for (Field& window : cut_into_strips(strip, second, reach))
        windows.push_back(std::move(window));
    }
    if (best.empty() || windows.size() < best.size()) best = std::move(windows);
  }
  return best;
}

void Pool::add(const Glyph& glyph, double uses) {
  const auto [known, is_new] = numbers_.try_emplace(glyph, glyphs_.size());
  if (is_new) {
    glyphs_.push_back(glyph);
    uses_.push_back(uses);
    area_ += housing_.area(glyph.size);
  } else {
    uses_[known->second] = std::max(uses_[known->second], uses);
  }
}

void Pool::add(const Field& parts, double uses, int splits) {
  const Rect box = parts.bounds();
  if (box.is_empty() || !housing_.fits(box.high - box.low)) return;
  const Glyph glyph = make_glyph(parts, housing_.optics().max_shot);
  if (glyph.is_solid() || glyph.plain_shots <= 1) return;
  if (numbers_.contains(glyph)) return add(glyph, uses);
  if (!glyph.parts.pieces.empty()) {
    if (survives_a_stencil(glyph, housing_.optics())) add(glyph, uses);
    return;
  }
  const Rects islands = islands_of(glyph.parts.bars);
  if (islands.empty()) return add(glyph, uses);
  if (splits == kMostIslandSplits) return;
  for (const Field& half : split_at_island(glyph.parts, islands)) add(half, uses, splits + 1);
}

void Pool::add(Proposals proposals, double area) {
  const Coord reach = housing_.optics().reach;
  std::erase_if(proposals, [](const Proposal& proposal) { return proposal.parts.empty(); });
  for (Proposal& proposal : proposals) {
    double taken = 0;
    for (const Field& part : proposal.parts) {
      const Rect box = part.bounds();
      taken += housing_.area({std::min(box.width(), reach), std::min(box.height(), reach)});
    }
    proposal.gain /= taken;
  }
  std::ranges::stable_sort(proposals, std::greater(), &Proposal::gain);
  const double enough = area_ + area;
  for (const Proposal& proposal : proposals) {
    if (area_ >= enough) break;
    for (const Field& part : proposal.parts) add(part, proposal.uses, 0);
  }
}

}  // namespace eblow::osp::design
