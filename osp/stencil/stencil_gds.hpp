#pragma once

#include <string>

#include "osp/stencil/artwork.hpp"

namespace eblow::osp::layout {

inline constexpr Layer kOpeningLayer{1, 0};
inline constexpr Layer kOutlineLayer{100, 0};
inline constexpr Layer kBoxLayer{101, 0};
inline constexpr Layer kNameLayer{102, 0};

// The stencil as GDSII. The top cell STENCIL holds the outline and one reference for each placed
// character, whose cell holds its openings, box and name. The database unit is 1 nm if that holds
// every coordinate exactly in 32 bits, and otherwise the nearest that does.
// Throws InputError if there is none.
std::string to_gds(const Artwork& artwork);

}  // namespace eblow::osp::layout
