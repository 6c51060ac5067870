#pragma once

#include <cstddef>
#include <limits>
#include <string>

#include "osp/stencil/artwork.hpp"

namespace eblow::osp::report {

// What workbench.js draws: the stencil, and the characters on and off it. Patterns are given in the
// plan's order until they fill `pattern_bytes`; the rest are drawn as rectangles.
std::string stencil_json(const layout::Artwork& artwork,
                         std::size_t pattern_bytes = std::numeric_limits<std::size_t>::max());

}  // namespace eblow::osp::report
