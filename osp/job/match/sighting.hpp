#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "osp/job/match/glyph.hpp"
#include "osp/job/shot_list.hpp"

namespace eblow::osp::layout {

// The places where a glyph may lie wholly on the field, bottom up. It is a quick guess: most places
// are right, and all are yet to be tested.
//
// A glyph is tried where one of its rarest upright edges, or its first piece, is one of the
// field's. A bundle of parallel wires has no such edge, and is tried at multiples of the reach from
// (0, 0). Solids are not looked for: a RectCutter places them.
std::vector<Stamp> sight_glyphs(const Field& field, std::span<const Glyph> glyphs, Coord reach);

}  // namespace eblow::osp::layout
