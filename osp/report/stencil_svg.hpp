#pragma once

#include <string>

#include "osp/stencil/artwork.hpp"

namespace eblow::osp::report {

// A picture of the stencil, with a caption and a legend. It has no script, and coordinates in it
// are the plan's own.
std::string to_svg(const layout::Artwork& artwork);

}  // namespace eblow::osp::report
