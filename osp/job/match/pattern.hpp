#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "osp/fracture/pieces.hpp"

namespace eblow::osp::layout {

// What one character writes, in the form in which it is matched.
// Invariant: its bounds start at (0, 0), and equal areas give equal patterns.
struct Pattern {
  Figures parts{};
  Point size{};
  std::int64_t plain_shots = 0;  // without a stencil
  std::uint64_t hash = 0;

  bool is_rectangle() const { return parts.bars.size() == 1 && parts.pieces.empty(); }
  bool operator==(const Pattern& other) const {
    return hash == other.hash && parts.bars == other.parts.bars &&
           parts.pieces == other.parts.pieces;
  }
  struct Hash {
    std::size_t operator()(const Pattern& pattern) const { return pattern.hash; }
  };
};

// The parts are not empty, and may lie anywhere.
Pattern make_pattern(const Figures& parts, Coord max_shot);
Pattern make_pattern(const Geometry& geometry, const GridWriter& writer);

Geometry merged_geometry(const Figures& parts);

// The characters of a stencil, on the grid of one layout.
struct StencilPatterns {
  GridWriter writer{};
  std::vector<Pattern> patterns{};
};

}  // namespace eblow::osp::layout
