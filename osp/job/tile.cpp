#include "osp/job/tile.hpp"

#include <tbb/parallel_for.h>

#include <set>

#include "osp/job/drawing.hpp"

namespace eblow::osp::layout {
namespace {

struct Seam {
  Coord Point::*axis;  // that it lies across
  Point origin;        // where it starts; both tiles see its strip from there
  Rect strip;
  bool is_owned;
  Cover crossing{};
};

// Shots of an upright seam stay within one reach of it. The flat seams keep that far from the
// upright ones, so no two seams claim the same area.
std::vector<Seam> seams_of(const TileGrid& grid, Coord tile, Coord reach) {
  const Rect window = grid.window(tile);
  const Point size = window.high - window.low;
  const bool has_left = window.low.x > grid.extent.low.x;
  const bool has_right = window.high.x < grid.extent.high.x;
  const Rect upright{{-2 * reach, 0}, {2 * reach, size.y}};
  const Rect flat{{has_left ? reach : 0, -2 * reach},
                  {size.x - (has_right ? reach : 0), 2 * reach}};
  std::vector<Seam> seams;
  const auto add = [&](Coord Point::*axis, Point origin, const Rect& strip, bool is_owned) {
    seams.push_back({axis, origin, strip + origin, is_owned});
  };
  if (has_left) add(&Point::x, {}, upright, false);
  if (has_right) add(&Point::x, {size.x, 0}, upright, true);
  if (window.low.y > grid.extent.low.y) add(&Point::y, {}, flat, false);
  if (window.high.y < grid.extent.high.y) add(&Point::y, {0, size.y}, flat, true);
  return seams;
}

bool crosses(const Rect& rect, const Seam& seam) {
  return rect.low.*seam.axis < seam.origin.*seam.axis &&
         seam.origin.*seam.axis < rect.high.*seam.axis;
}

bool is_near(const Rect& rect, const Seam& seam, Coord reach) {
  const Coord line = seam.origin.*seam.axis;
  return rect.low.*seam.axis <= line + reach && line - reach <= rect.high.*seam.axis;
}

// Near a corner, no strip holds a cluster that crosses a flat seam.
bool has_a_strip(const Rect& cluster, const std::vector<Seam>& seams, Coord reach) {
  bool crosses_flat = false;
  bool is_near_upright = false;
  for (const Seam& seam : seams) {
    crosses_flat |= seam.axis == &Point::y && crosses(cluster, seam);
    is_near_upright |= seam.axis == &Point::x && is_near(cluster, seam, reach);
  }
  return !crosses_flat || !is_near_upright;
}

void settle_seam(Seam& seam, const Drawing& drawing, const StencilPatterns& on_stencil,
                 const Poll& poll) {
  if (seam.strip.width() <= 0) return;
  Figures figures;
  figures.add(drawing.firm_figures_in(seam.strip), -seam.origin);
  const Cover cover = cover_figures(figures, on_stencil, poll);
  for (const CharacterShot& shot : cover.character_shots) {
    const Point at = shot.at + seam.origin;
    if (crosses({at, at + on_stencil.patterns[shot.pattern].size}, seam)) {
      seam.crossing.character_shots.push_back({at, shot.pattern});
    }
  }
  Figures& shaped = seam.crossing.shaped;
  shaped.add(cover.shaped, seam.origin);
  std::erase_if(shaped.pieces,
                [&](const PlacedPiece& one) { return !crosses(one.bounds(), seam); });
  std::erase_if(shaped.bars, [&](const Rect& bar) {
    const Coord line = seam.origin.*seam.axis;
    const Coord reaches = std::max(line - bar.low.*seam.axis, bar.high.*seam.axis - line);
    return !crosses(bar, seam) || reaches > on_stencil.writer.reach;
  });
}

Figures without_seams(Figures figures, const std::vector<Seam>& seams,
                      const StencilPatterns& on_stencil) {
  Figures taken;
  for (const Seam& seam : seams) {
    taken.add(seam.crossing.shaped);
    for (const auto& [at, pattern] : seam.crossing.character_shots)
      taken.add(on_stencil.patterns[pattern].parts, at);
  }
  figures.bars = subtract(figures.bars, taken.bars);
  std::set<std::pair<Point, std::uint64_t>> pieces;
  for (const PlacedPiece& one : taken.pieces) pieces.emplace(one.at, one.piece->hash);
  std::erase_if(figures.pieces, [&](const PlacedPiece& one) {
    return pieces.contains({one.at, one.piece->hash});
  });
  return figures;
}

void add_cover(const Cover& cover, ShotList& shots) {
  shots.character_shots.insert(shots.character_shots.end(), cover.character_shots.begin(),
                               cover.character_shots.end());
  shots.rects.insert(shots.rects.end(), cover.shaped.bars.begin(), cover.shaped.bars.end());
  for (const PlacedPiece& placed : cover.shaped.pieces) {
    for (const Contour& shot : placed.piece->shots) {
      for (Point& corner : shots.trapezoids.emplace_back(shot)) corner = corner + placed.at;
    }
  }
}

std::vector<Point> plain_centres(const Figures& figures, Coord max_shot) {
  std::vector<Point> centres;
  const auto add = [&](const Rect& shot, int = 0) { centres.push_back(shot.low + shot.high); };
  RectCutter cutter(max_shot);
  for (const Rect& bar : figures.bars) cutter.cut(bar, add);
  for (const PlacedPiece& placed : figures.pieces) {
    for (const Contour& shot : placed.piece->shots) add(bounds(shot) + placed.at);
  }
  return centres;
}

}  // namespace

WrittenTile write_tile(const LayerView& view, const Shapes& shapes, const TileGrid& grid,
                       Coord tile, const StencilPatterns& on_stencil,
                       const StencilPatterns& inner_patterns, const Poll& poll) {
  const GridWriter writer = on_stencil.writer;
  std::vector<Seam> seams = seams_of(grid, tile, writer.reach);
  const Drawing drawing(view, shapes, writer, [&](const Rect& cluster) {
    return has_a_strip(cluster, seams, writer.reach);
  });
  Figures figures;
  tbb::parallel_for(std::size_t{0}, seams.size() + 1, [&](std::size_t task) {
    poll();
    if (task > 0) return settle_seam(seams[task - 1], drawing, on_stencil, poll);
    figures = drawing.figures_in(grid.window(tile) + -grid.window(tile).low);
  });

  WrittenTile written{.plain_centres = plain_centres(figures, writer.max_shot)};
  add_cover(
      cover_figures(without_seams(std::move(figures), seams, on_stencil), inner_patterns, poll),
      written.shots.own);
  for (const Seam& seam : seams) {
    add_cover(seam.crossing, seam.is_owned ? written.shots.own : written.shots.guests);
  }
  return written;
}

}  // namespace eblow::osp::layout
