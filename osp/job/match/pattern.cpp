#include "osp/job/match/pattern.hpp"

#include "lp/support/hash.hpp"
#include "osp/fracture/bars.hpp"
#include "osp/geometry/booleans.hpp"

namespace eblow::osp::layout {

Pattern make_pattern(const Figures& parts, Coord max_shot) {
  const Rect box = parts.bounds();
  Pattern pattern{.size = box.high - box.low};
  pattern.parts.add(parts, -box.low);
  RectCutter cutter(max_shot);
  Rects& bars = pattern.parts.bars;
  bars = cut_into_bars(bars, cutter);
  std::sort(bars.begin(), bars.end(), lies_before);
  std::ranges::sort(pattern.parts.pieces, {},
                    [](const PlacedPiece& one) { return std::pair(one.at, one.piece->hash); });

  const auto mix = [&](Point point, std::uint64_t more = 0) {
    pattern.hash = extend_hash(pattern.hash, point.x, point.y, more);
  };
  for (const Rect& bar : bars) {
    pattern.plain_shots += cutter.shots(bar);
    mix(bar.low);
    mix(bar.high);
  }
  for (const PlacedPiece& placed : pattern.parts.pieces) {
    pattern.plain_shots += std::ssize(placed.piece->shots);
    mix(placed.at, placed.piece->hash);
  }
  return pattern;
}

Pattern make_pattern(const Geometry& geometry, const GridWriter& writer) {
  Figures parts;
  Dissector(writer).dissect(geometry, parts);
  return make_pattern(parts, writer.max_shot);
}

Geometry merged_geometry(const Figures& parts) {
  Geometry polygons;
  for (const Rect& bar : parts.bars) polygons.push_back({bar.corners()});
  for (const PlacedPiece& placed : parts.pieces) polygons.push_back(placed.polygon());
  return unite(polygons);
}

}  // namespace eblow::osp::layout
