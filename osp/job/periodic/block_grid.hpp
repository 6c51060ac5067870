#pragma once

#include <compare>
#include <cstdint>
#include <vector>

#include "osp/job/periodic/framing.hpp"

// A framed area is cut between its columns and rows into *blocks*, and these are counted.
namespace eblow::osp::layout::periodic {

// One part of the motif at one site.
struct Spot {
  std::int32_t row = 0;
  std::int32_t column = 0;
  std::int32_t part = 0;
  auto operator<=>(const Spot&) const = default;
};

// What a block holds, or a character writes.
struct Filling {
  Point size{};               // in columns and rows
  std::vector<Spot> spots{};  // rising
  auto operator<=>(const Filling&) const = default;
};

Filling full_filling(const Framing& framing, Point size);
Figures figures_of(const Framing& framing, const std::vector<Spot>& spots);

// So many neighbouring strips, each of so many columns or rows.
struct Strips {
  Coord width = 0;
  Coord count = 0;
  bool operator==(const Strips&) const = default;
};
using Cuts = std::vector<Strips>;

// Strips of one width, and one for what remains.
Cuts even_cuts(Coord length, Coord width);

// Neighbouring blocks with one filling.
struct BlockRun {
  Rect sites{};
  std::size_t filling = 0;
};

// It has no empty blocks.
struct BlockGrid {
  std::vector<BlockRun> runs{};
  std::vector<Filling> fillings{};
  std::vector<double> counts{};  // of each filling
  double blocks = 0;
};

// The time follows the area's outline and its holes, and not its size.
BlockGrid cut_into_blocks(const Framing& framing, const Cuts& columns, const Cuts& rows);

// The size of block that fits a square and covers the area in the fewest blocks; at least one site.
// A `max_open_area` of 0 is no limit.
Point best_block_size(const Framing& framing, Coord side, Coord max_open_area);

}  // namespace eblow::osp::layout::periodic
