#include "osp/job/seams.hpp"

#include <tbb/parallel_for.h>

#include <map>

#include "osp/job/leftovers.hpp"

namespace eblow::osp::layout {
namespace {

bool crosses(const Rect& rect, Coord Point::*axis, Point at) {
  return rect.low.*axis < at.*axis && at.*axis < rect.high.*axis;
}

// Whether there is something in each of the four tiles that meet at the point.
bool is_surrounded(const Figures& figures, Point corner) {
  unsigned quarters = 0;
  const auto note = [&](Point point) {
    if (point.x == corner.x || point.y == corner.y) return;
    quarters |= 1U << ((point.x > corner.x ? 1 : 0) + (point.y > corner.y ? 2 : 0));
  };
  for (const Rect& bar : figures.bars) std::ranges::for_each(bar.corners(), note);
  for (const PlacedPiece& placed : figures.pieces) {
    for (const Point point : placed.piece->polygon.outline) note(point + placed.at);
  }
  return quarters == 15;
}

void append(const ShotList& more, ShotList& shots) {
  shots.character_shots.insert(shots.character_shots.end(), more.character_shots.begin(),
                               more.character_shots.end());
  shots.rects.insert(shots.rects.end(), more.rects.begin(), more.rects.end());
  shots.trapezoids.insert(shots.trapezoids.end(), more.trapezoids.begin(), more.trapezoids.end());
}

void append(const Crossings& more, Crossings& crossings) {
  crossings.taken.add(more.taken);
  append(more.shots.own, crossings.shots.own);
  append(more.shots.guests, crossings.shots.guests);
}

}  // namespace

// Crossing shots stay within one reach of their seam. Flat seams leave that much to the corners,
// and upright ones get what the corners leave, so no two claim the same area.
Seams::Seams(const TileGrid& grid, Coord tile, const StencilPatterns& on_stencil)
    : on_stencil_(on_stencil),
      models_(on_stencil.writer),
      window_(grid.window(tile) + -grid.window(tile).low),
      extent_(grid.extent + -grid.window(tile).low) {
  for (const Pattern& pattern : on_stencil.patterns) {
    for (const PlacedPiece& placed : pattern.parts.pieces) models_.add(placed.piece);
  }
  const Coord reach = on_stencil.writer.reach;
  const auto inner_lines = [&](Coord Point::*axis) {
    std::vector<Coord> lines;
    if (extent_.low.*axis < 0) lines.push_back(0);
    if (extent_.high.*axis > window_.high.*axis) lines.push_back(window_.high.*axis);
    return lines;
  };
  for (const Coord x : inner_lines(&Point::x)) {
    const Rect area{{x - 2 * reach, 0}, {x + 2 * reach, window_.high.y}};
    sides_.push_back({&Point::x, {x, 0}, area, area});
    for (const Coord y : inner_lines(&Point::y)) {
      const Rect corner{{x, y}, {x, y}};
      corners_.push_back({&Point::y, {x, y}, widened(corner, 2 * reach), widened(corner, reach)});
    }
  }
  const Coord left = extent_.low.x < 0 ? reach : 0;
  const Coord right = window_.high.x - (extent_.high.x > window_.high.x ? reach : 0);
  for (const Coord y : inner_lines(&Point::y)) {
    const Rect area{{left, y - 2 * reach}, {right, y + 2 * reach}};
    if (left < right) sides_.push_back({&Point::y, {0, y}, area, area});
  }
}

bool Seams::may_be_loose(const Rect& cluster) const {
  return std::ranges::none_of(corners_, [&](const Strip& corner) {
    return crosses(cluster, &Point::x, corner.origin) && crosses(cluster, &Point::y, corner.origin);
  });
}

SettledSeams Seams::settle(const Drawing& drawing, const Poll& poll) const {
  const StencilPatterns none{on_stencil_.writer};
  SettledSeams all;
  for (const std::vector<Strip>* strips : {&corners_, &sides_}) {
    std::vector<SettledSeams> each(strips->size());
    tbb::parallel_for(std::size_t{0}, each.size(), [&](std::size_t i) {
      poll();
      const Strip& strip = (*strips)[i];
      const MergedArea area = drawing.firm_area_in(strip.area);
      const auto left_by = [&](const Crossings& earlier) {
        return without(area, earlier.taken, none.writer).figures;
      };
      const bool takes_characters = strips == &sides_ || is_surrounded(area.figures, strip.origin);
      settle_strip(strip, left_by(all.with_stencil), takes_characters ? on_stencil_ : none, poll,
                   each[i].with_stencil);
      settle_strip(strip, left_by(all.without_stencil), none, poll, each[i].without_stencil);
    });
    for (const SettledSeams& one : each) {
      append(one.with_stencil, all.with_stencil);
      append(one.without_stencil, all.without_stencil);
    }
  }
  return all;
}

// A model may not cross a line that its piece does not, or the tiles would disagree on who has it.
void Seams::take_models(Figures& figures) const {
  const Coord reach = on_stencil_.writer.reach;
  models_.stand_in(figures.pieces, [&](const Rect& drawn, const Rect& model) {
    for (const auto axis : {&Point::x, &Point::y}) {
      const Coord end = window_.high.*axis;
      for (const Coord line : {extent_.low.*axis, -reach, Coord{0}, reach, end - reach, end,
                               end + reach, extent_.high.*axis}) {
        if ((drawn.low.*axis < line) != (model.low.*axis < line) ||
            (drawn.high.*axis > line) != (model.high.*axis > line)) {
          return false;
        }
      }
    }
    return true;
  });
}

void Seams::settle_strip(const Strip& strip, Figures figures, const StencilPatterns& patterns,
                         const Poll& poll, Crossings& crossings) const {
  const auto is_claimed = [&](const Rect& box) {
    return crosses(box, strip.axis, strip.origin) && overlaps(box, strip.claim);
  };
  // A shot belongs to the tile of its lower left corner.
  const auto list_for = [&](const Rect& box, const auto& add) {
    if (!overlaps(box, window_)) return;
    add(box.low.x >= 0 && box.low.y >= 0 ? crossings.shots.own : crossings.shots.guests);
  };
  if (!patterns.patterns.empty()) take_models(figures);
  std::map<std::pair<Point, std::uint64_t>, PlacedPiece> drawn;
  for (const PlacedPiece& placed : figures.pieces)
    drawn[{placed.at, placed.piece->hash}] = as_drawn(placed);
  const auto take = [&](const Figures& parts, Point shift) {
    for (const Rect& bar : parts.bars) crossings.taken.bars.push_back(bar + shift);
    for (const auto& [piece, at] : parts.pieces)
      crossings.taken.pieces.push_back(drawn.at({at + shift, piece->hash}));
  };
  Figures seen;
  seen.add(figures, -strip.origin);
  const Cover cover = cover_figures(seen, patterns, poll);
  for (CharacterShot shot : cover.character_shots) {
    shot.at = shot.at + strip.origin;
    const Pattern& pattern = patterns.patterns[shot.pattern];
    const Rect box{shot.at, shot.at + pattern.size};
    if (!is_claimed(box)) continue;
    take(pattern.parts, shot.at);
    list_for(box, [&](ShotList& list) { list.character_shots.push_back(shot); });
  }
  Figures shaped;
  shaped.add(cover.shaped, strip.origin);
  const Coord line = strip.origin.*strip.axis;
  std::erase_if(shaped.bars, [&](const Rect& bar) {
    const Coord reaches = std::max(line - bar.low.*strip.axis, bar.high.*strip.axis - line);
    return !is_claimed(bar) || reaches > patterns.writer.reach;
  });
  std::erase_if(shaped.pieces, [&](const PlacedPiece& one) { return !is_claimed(one.bounds()); });
  take(shaped, {});
  const ShotList shots = cut_leftovers({.shaped = std::move(shaped)}, patterns.writer);
  for (const Rect& rect : shots.rects) {
    list_for(rect, [&](ShotList& list) { list.rects.push_back(rect); });
  }
  for (const Contour& shot : shots.trapezoids) {
    list_for(bounds(shot), [&](ShotList& list) { list.trapezoids.push_back(shot); });
  }
}

Figures Seams::figures_within(const MergedArea& area, const SettledSeams& settled) const {
  const GridWriter& writer = on_stencil_.writer;
  Figures figures = dissected(without(area, settled.with_stencil.taken, writer), writer);
  take_models(figures);
  return figures;
}

TileShots with_crossings(ShotList inner, const Crossings& crossings) {
  append(crossings.shots.own, inner);
  return {std::move(inner), crossings.shots.guests};
}

}  // namespace eblow::osp::layout
