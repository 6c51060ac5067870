#include "osp/extract/shot_count.hpp"

#include "osp/fracture/trapezoids.hpp"
#include "osp/geometry/slabs.hpp"

namespace eblow::osp::layout {
namespace {

ShotBlock divided(const Rect& span, Coord max_shot) {
  return {span, std::max(divide_up(span.width(), max_shot), Coord{1}),
          divide_up(span.height(), max_shot)};
}

// The point that lies part / whole of the way.
Coord interpolate(Coord from, Coord to, Coord part, Coord whole) {
  const Coord way = multiply_divide(std::abs(to - from), part, whole);
  return to < from ? from - way : from + way;
}

void add_bands(const Band& slab, Coord unit, Coord max_shot, std::vector<ShotBlock>& blocks) {
  const Coord bands = divide_up((slab.top - slab.bottom) * unit, max_shot);
  for (Coord band = 0; band < bands; ++band) {
    Rect span;
    for (const Coord side : {band, band + 1}) {
      const auto at = [&](Coord from, Coord to) {
        return interpolate(from * unit, to * unit, side, bands);
      };
      for (const Segment& edge : {slab.left, slab.right}) {
        span.include(
            Point{at(x_at(edge, slab.bottom), x_at(edge, slab.top)), at(slab.bottom, slab.top)});
      }
    }
    blocks.push_back(divided(span, max_shot));
  }
}

std::vector<ShotBlock> slice_horizontally(const Polygon& polygon, Coord unit, Coord max_shot) {
  std::vector<ShotBlock> blocks;
  if (is_manhattan(polygon)) {
    for (const Rect& slab : slabs_of(polygon)) {
      blocks.push_back(divided(slab * unit, max_shot));
    }
  } else {
    for (const Band& slab : slice_into_bands(polygon)) {
      add_bands(slab, unit, max_shot, blocks);
    }
  }
  return blocks;
}

std::vector<ShotBlock> slice_vertically(const Polygon& polygon, Coord unit, Coord max_shot) {
  std::vector<ShotBlock> blocks = slice_horizontally(flipped(polygon), unit, max_shot);
  for (ShotBlock& block : blocks) {
    block = {flipped(block.span), block.rows, block.columns};
  }
  return blocks;
}

// Calls visit(band, count) for the centres of equal parts of the span from low to high.
template <typename Visit>
void for_each_band(const Bands& bands, Coord low, Coord high, std::int64_t parts,
                   const Visit& visit) {
  const auto band = [&](std::int64_t part) {
    return bands.holding(2 * low + multiply_divide(high - low, 2 * part + 1, parts));
  };
  for (std::int64_t begin = 0; begin < parts;) {
    const std::int64_t end = end_of_run(begin, parts, band);
    visit(band(begin), end - begin);
    begin = end;
  }
}

}  // namespace

std::vector<ShotBlock> fracture(const Geometry& geometry, Length unit, Length max_shot) {
  std::vector<ShotBlock> blocks;
  for (const Polygon& polygon : geometry) {
    const auto rows = slice_horizontally(polygon, unit.count(), max_shot.count());
    const auto columns = slice_vertically(polygon, unit.count(), max_shot.count());
    const auto& fewer = count_shots(columns) < count_shots(rows) ? columns : rows;
    blocks.insert(blocks.end(), fewer.begin(), fewer.end());
  }
  return blocks;
}

void add_capped(std::int64_t& sum, std::int64_t count, std::int64_t factor) {
  constexpr std::int64_t kCap = kMaxRegionShots.count() + 1;
  std::int64_t product = 0;
  if (__builtin_mul_overflow(count, factor, &product)) product = kCap;
  sum = std::min(sum + std::min(product, kCap), kCap);
}

std::int64_t count_shots(const std::vector<ShotBlock>& blocks) {
  std::int64_t shots = 0;
  for (const ShotBlock& block : blocks) add_capped(shots, block.columns, block.rows);
  return shots;
}

void add_shots_by_region(const ShotBlock& block, std::int64_t times, const RegionGrid& grid,
                         std::vector<std::int64_t>& shots) {
  const Rect& span = block.span;
  for_each_band(grid.rows, span.low.y, span.high.y, block.rows, [&](int row, std::int64_t rows) {
    std::int64_t per_column = 0;
    add_capped(per_column, rows, times);
    for_each_band(grid.columns, span.low.x, span.high.x, block.columns,
                  [&](int column, std::int64_t columns) {
                    add_capped(shots[grid.region(column, row)], columns, per_column);
                  });
  });
}

}  // namespace eblow::osp::layout
