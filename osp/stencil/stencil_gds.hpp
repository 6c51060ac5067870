#pragma once

#include <string>
#include <string_view>

#include "osp/formats/layout_writer.hpp"
#include "osp/stencil/artwork.hpp"

namespace eblow::osp::layout {

inline constexpr Layer kOpeningLayer{1, 0};
inline constexpr Layer kOutlineLayer{100, 0};
inline constexpr Layer kBoxLayer{101, 0};
inline constexpr Layer kNameLayer{102, 0};

// The stencil as a layout. The top cell STENCIL holds the outline and one reference for each placed
// character, whose cell holds its openings, box and name. The database unit is 1 nm if that holds
// every coordinate exactly in 32 bits, and otherwise the nearest that does.
// A note is the top cell's only text. Throws InputError if there is no such unit.
std::string format_stencil(const Artwork& artwork, LayoutFormat format, std::string_view note = {});

}  // namespace eblow::osp::layout
