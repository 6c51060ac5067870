#pragma once

#include <string>
#include <string_view>

#include "osp/formats/layout_writer.hpp"
#include "osp/model/writer_settings.hpp"
#include "osp/stencil/artwork.hpp"

namespace eblow::osp::layout {

inline constexpr Layer kOpeningLayer{1, 0};
inline constexpr Layer kOutlineLayer{100, 0};
inline constexpr Layer kBoxLayer{101, 0};
inline constexpr Layer kNameLayer{102, 0};

// The stencil as a layout. The top cell STENCIL holds the outline and one reference for each placed
// character, whose cell holds its openings, box and name. The database unit is 1 nm if that holds
// every coordinate exactly in 32 bits, and otherwise the nearest that does.
// The top cell's texts are the note, and then a mark for each of the rules: see rules_in_force().
// Throws InputError if there is no such unit.
std::string format_stencil(const Artwork& artwork, LayoutFormat format, std::string_view note = {},
                           const WriterSettings& rules = {});

// The same drawing, `reduction` times as large, for the stencil maker. It has a mark of this key,
// so that no job is ever made with it.
inline constexpr std::string_view kMaskMark = "enlarged";
std::string format_mask(const Artwork& artwork, LayoutFormat format, double reduction);

// A layer-properties file (.lyp), with which KLayout names and colours a stencil's layers.
std::string format_layer_properties();

}  // namespace eblow::osp::layout
