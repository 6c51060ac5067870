#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "osp/job/match/pattern.hpp"
#include "osp/job/shot_list.hpp"
#include "osp/model/control.hpp"

namespace eblow::osp::layout {

// The places where a pattern may lie wholly on the figures, bottom up. It is a quick guess: most
// places are right, and all are yet to be tested.
//
// A pattern is tried where one of its rarest upright edges, or its first piece, is one of the
// figures'. A bundle of parallel wires has no such edge, and is tried between bundle lines.
// Rectangle characters are not looked for: a RectCutter places them.
std::vector<CharacterShot> locate_patterns(const Figures& figures,
                                           std::span<const Pattern> patterns, Coord reach,
                                           const Poll& poll);

}  // namespace eblow::osp::layout
