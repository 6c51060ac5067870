#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "osp/fracture/pieces.hpp"

namespace eblow::osp::layout {

// What one character writes, in the form in which it is matched.
// Invariant: its bounds start at (0, 0), and equal areas give equal glyphs.
struct Glyph {
  Field parts{};
  Point size{};
  std::int64_t plain_shots = 0;  // without a stencil
  std::uint64_t hash = 0;

  bool is_solid() const { return parts.bars.size() == 1 && parts.pieces.empty(); }
  bool operator==(const Glyph& other) const {
    return hash == other.hash && parts.bars == other.parts.bars &&
           parts.pieces == other.parts.pieces;
  }
  struct Hash {
    std::size_t operator()(const Glyph& glyph) const { return glyph.hash; }
  };
};

// The parts are not empty, and may lie anywhere.
Glyph make_glyph(const Field& parts, Coord max_shot);
Glyph make_glyph(const Geometry& geometry, Optics optics);

// The axis along which all its bars run as wires, each a whole reach long, if they do.
std::optional<Coord Point::*> bundle_axis(const Glyph& glyph, Coord reach);

Geometry merged_geometry(const Field& parts);

// The characters of a stencil, on the grid of one layout.
struct Alphabet {
  Optics optics{};
  std::vector<Glyph> glyphs{};
};

}  // namespace eblow::osp::layout
