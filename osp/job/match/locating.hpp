#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "osp/job/match/pattern.hpp"
#include "osp/job/shot_list.hpp"

namespace eblow::osp::layout {

// The places where a pattern may lie wholly on the figures, bottom up. It is a quick guess: most
// places are right, and all are yet to be tested.
//
// A pattern is tried where one of its rarest upright edges, or its first piece, is one of the
// figures'. A bundle of parallel wires has no such edge, and is tried at multiples of the reach
// from (0, 0). Rectangle characters are not looked for: a RectCutter places them.
std::vector<CharacterShot> locate_patterns(const Figures& figures,
                                           std::span<const Pattern> patterns, Coord reach);

}  // namespace eblow::osp::layout
