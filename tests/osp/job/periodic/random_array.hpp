#pragma once

#include <functional>
#include <set>
#include <string>
#include <vector>

#include "lp/support/random.hpp"
#include "osp/job/periodic/lattice.hpp"
#include "tests/support/gds_builder.hpp"

namespace eblow::osp::layout::periodic {

using osp::testing::GdsBuilder;

// An array as a designer draws it, and the job that anyone would make of it: blocks of whole cells.
struct DrawnArray {
  Lattice lattice{};
  Point count{};
  std::vector<Contour> cell{};
  Point origin{};

  Rect box_of(Point block) const {
    Rect box;
    for (const Contour& shape : cell) box.include(bounds(shape));
    return lattice.bounds_of({{}, block}, box);
  }

  Coord blocks(Point block) const {
    return divide_up(count.x, block.x) * divide_up(count.y, block.y);
  }

  // By trying every block.
  Coord fewest_blocks(Coord reach) const {
    Coord fewest = count.x * count.y;
    for (Coord rows = 1; rows <= count.y; ++rows) {
      for (Coord columns = 1; columns <= count.x; ++columns) {
        const Rect box = box_of({columns, rows});
        if (std::max(box.width(), box.height()) > reach) break;
        fewest = std::min(fewest, blocks({columns, rows}));
      }
    }
    return fewest;
  }

  void draw_cell(GdsBuilder& file, Point at) const {
    for (const Contour& shape : cell) {
      GdsBuilder::Numbers xy;
      for (const Point corner : shape) xy.insert(xy.end(), {corner.x + at.x, corner.y + at.y});
      file.polygon(xy);
    }
  }

  void draw_flat(GdsBuilder& file, const std::function<bool(Point)>& has_site = {}) const {
    for (Coord row = 0; row < count.y; ++row) {
      for (Coord column = 0; column < count.x; ++column) {
        if (!has_site || has_site({column, row}))
          draw_cell(file, origin + lattice.at({column, row}));
      }
    }
  }

  // Its top cell is left open for more.
  GdsBuilder file(bool is_flat) const {
    GdsBuilder builder;
    if (is_flat) {
      draw_flat(builder.cell("TOP"));
      return builder;
    }
    draw_cell(builder.cell("CELL"), {});
    const Point across = origin + lattice.a * count.x;
    const Point up = origin + lattice.b * count.y;
    builder.cell("TOP").array("CELL", static_cast<int>(count.x), static_cast<int>(count.y),
                              {origin.x, origin.y, across.x, across.y, up.x, up.y});
    return builder;
  }

  // A character for each size of block, in boxes of this side.
  std::string stencil(const std::set<Point>& blocks, Coord side) const {
    GdsBuilder builder;
    int number = 0;
    for (const Point block : blocks) {
      builder.cell("BLOCK_" + std::to_string(number++)).rect(0, 0, side, side, 101);
      DrawnArray{lattice, block, cell, Point{10, 10} - box_of(block).low}.draw_flat(builder);
    }
    builder.cell("STENCIL").rect(0, 0, 2 * side * number, side, 100);
    while (number-- > 0) builder.place("BLOCK_" + std::to_string(number), 2 * side * number, 0);
    return builder.bytes();
  }
};

inline Contour square_at(Point low, Coord side) {
  return Rect{low, low + Point{side, side}}.corners();
}

// Upright, skewed, turned or hexagonal, with a pitch of 120 to 220 and features of at least 20.
inline DrawnArray random_array(Random& random, int least_count, int most_count) {
  const auto pitch = [&] { return Coord{2} * random.between(60, 110); };
  const auto count = [&] { return random.between(least_count, most_count); };
  DrawnArray array{{{pitch(), 0}, {0, pitch()}}, {count(), count()}};
  array.origin = {random.between(-9000, 9000), random.between(-9000, 9000)};
  const Contour octagon{{20, 0}, {40, 0}, {60, 20}, {60, 40}, {40, 60}, {20, 60}, {0, 40}, {0, 20}};
  const Contour angle{{0, 0}, {70, 0}, {70, 20}, {20, 20}, {20, 70}, {0, 70}};
  array.cell =
      random.pick(std::vector<std::vector<Contour>>{{square_at({}, 50)},
                                                    {octagon},
                                                    {angle, square_at({45, 45}, 25)},
                                                    {square_at({}, 20), square_at({45, 40}, 30)}});
  switch (random.below(4)) {
    case 0:
      array.lattice.b.x = random.between(-130, 130);
      break;
    case 1:
      array.lattice.a.y = random.between(-20, 20);
      array.lattice.b.x = random.between(-20, 20);
      break;
    case 2: {
      array.lattice.b.y *= 2;
      const std::vector<Contour> first = array.cell;
      for (Contour shape : first) {
        for (Point& corner : shape) corner = corner + (array.lattice.a + array.lattice.b) / 2;
        array.cell.push_back(shape);
      }
      array.count.y /= 2;
      break;
    }
    default:
      break;
  }
  return array;
}

}  // namespace eblow::osp::layout::periodic
