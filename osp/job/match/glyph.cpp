#include "osp/job/match/glyph.hpp"

#include "lp/support/random.hpp"
#include "osp/fracture/bars.hpp"
#include "osp/geometry/booleans.hpp"

namespace eblow::osp::layout {

Glyph make_glyph(const Field& parts, Coord max_shot) {
  const Rect box = parts.bounds();
  Glyph glyph{.size = box.high - box.low};
  glyph.parts.add(parts, -box.low);
  RectCutter cutter(max_shot);
  Rects& bars = glyph.parts.bars;
  bars = cut_into_bars(bars, cutter);
  std::sort(bars.begin(), bars.end(), lies_before);
  std::ranges::sort(glyph.parts.pieces, {},
                    [](const PlacedPiece& one) { return std::pair(one.at, one.piece->hash); });

  const auto mix = [&](Point point, std::uint64_t more = 0) {
    glyph.hash = Random(glyph.hash + (point.x << 32) + point.y + more).next();
  };
  for (const Rect& bar : bars) {
    glyph.plain_shots += cutter.shots(bar);
    mix(bar.low);
    mix(bar.high);
  }
  for (const PlacedPiece& placed : glyph.parts.pieces) {
    glyph.plain_shots += std::ssize(placed.piece->shots);
    mix(placed.at, placed.piece->hash);
  }
  return glyph;
}

Glyph make_glyph(const Geometry& geometry, Optics optics) {
  Field parts;
  Dissector(optics).dissect(geometry, parts);
  return make_glyph(parts, optics.max_shot);
}

std::optional<Coord Point::*> bundle_axis(const Glyph& glyph, Coord reach) {
  if (!glyph.parts.pieces.empty()) return std::nullopt;
  for (Coord Point::*const axis : {&Point::x, &Point::y}) {
    const auto is_wire = [&](const Rect& bar) { return bar.high.*axis - bar.low.*axis == reach; };
    if (std::ranges::all_of(glyph.parts.bars, is_wire)) return axis;
  }
  return std::nullopt;
}

Geometry merged_geometry(const Field& parts) {
  Geometry polygons;
  for (const Rect& bar : parts.bars) polygons.push_back({bar.corners()});
  for (const PlacedPiece& placed : parts.pieces) polygons.push_back(placed.polygon());
  return unite(polygons);
}

}  // namespace eblow::osp::layout
