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

void settle_seam(Seam& seam, const Drawing& drawing, const Alphabet& alphabet, const Poll& poll) {
  if (seam.strip.width() <= 0) return;
  Field field;
  field.add(drawing.firm_field_in(seam.strip), -seam.origin);
  const Cover cover = cover_field(field, alphabet, poll);
  for (const Stamp& stamp : cover.stamps) {
    const Point at = stamp.at + seam.origin;
    if (crosses({at, at + alphabet.glyphs[stamp.glyph].size}, seam)) {
      seam.crossing.stamps.push_back({at, stamp.glyph});
    }
  }
  Field& shaped = seam.crossing.shaped;
  shaped.add(cover.shaped, seam.origin);
  std::erase_if(shaped.pieces,
                [&](const PlacedPiece& one) { return !crosses(one.bounds(), seam); });
  std::erase_if(shaped.bars, [&](const Rect& bar) {
    const Coord line = seam.origin.*seam.axis;
    const Coord reaches = std::max(line - bar.low.*seam.axis, bar.high.*seam.axis - line);
    return !crosses(bar, seam) || reaches > alphabet.optics.reach;
  });
}

Field without_seams(Field field, const std::vector<Seam>& seams, const Alphabet& alphabet) {
  Field taken;
  for (const Seam& seam : seams) {
    taken.add(seam.crossing.shaped);
    for (const auto& [at, glyph] : seam.crossing.stamps)
      taken.add(alphabet.glyphs[glyph].parts, at);
  }
  field.bars = subtract(field.bars, taken.bars);
  std::set<std::pair<Point, std::uint64_t>> pieces;
  for (const PlacedPiece& one : taken.pieces) pieces.emplace(one.at, one.piece->hash);
  std::erase_if(field.pieces, [&](const PlacedPiece& one) {
    return pieces.contains({one.at, one.piece->hash});
  });
  return field;
}

void add_cover(const Cover& cover, ShotList& shots) {
  shots.stamps.insert(shots.stamps.end(), cover.stamps.begin(), cover.stamps.end());
  shots.rects.insert(shots.rects.end(), cover.shaped.bars.begin(), cover.shaped.bars.end());
  for (const PlacedPiece& placed : cover.shaped.pieces) {
    for (const Contour& shot : placed.piece->shots) {
      for (Point& corner : shots.trapezoids.emplace_back(shot)) corner = corner + placed.at;
    }
  }
}

std::vector<Point> plain_centres(const Field& field, Coord max_shot) {
  std::vector<Point> centres;
  const auto add = [&](const Rect& shot, int = 0) { centres.push_back(shot.low + shot.high); };
  RectCutter cutter(max_shot);
  for (const Rect& bar : field.bars) cutter.cut(bar, add);
  for (const PlacedPiece& placed : field.pieces) {
    for (const Contour& shot : placed.piece->shots) add(bounds(shot) + placed.at);
  }
  return centres;
}

}  // namespace

WrittenTile write_tile(const Scene& scene, const Shapes& shapes, const TileGrid& grid, Coord tile,
                       const Alphabet& alphabet, const Alphabet& inner_alphabet, const Poll& poll) {
  const Optics optics = alphabet.optics;
  std::vector<Seam> seams = seams_of(grid, tile, optics.reach);
  const Drawing drawing(scene, shapes, optics, [&](const Rect& cluster) {
    return has_a_strip(cluster, seams, optics.reach);
  });
  Field field;
  tbb::parallel_for(std::size_t{0}, seams.size() + 1, [&](std::size_t task) {
    poll();
    if (task > 0) return settle_seam(seams[task - 1], drawing, alphabet, poll);
    field = drawing.field_in(grid.window(tile) + -grid.window(tile).low);
  });

  WrittenTile written{.plain_centres = plain_centres(field, optics.max_shot)};
  add_cover(cover_field(without_seams(std::move(field), seams, alphabet), inner_alphabet, poll),
            written.shots.own);
  for (const Seam& seam : seams) {
    add_cover(seam.crossing, seam.is_owned ? written.shots.own : written.shots.guests);
  }
  return written;
}

}  // namespace eblow::osp::layout
