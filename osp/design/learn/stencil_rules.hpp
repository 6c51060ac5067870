#pragma once

#include <optional>
#include <vector>

#include "osp/job/match/pattern.hpp"

// The rules for making one character, on the maker's side and for bars alone. Patterns with pieces
// are in curved_patterns.hpp, and the rules between characters in stencil_space.hpp.
namespace eblow::osp::design {

enum class StencilRule { min_opening, min_bridge, max_open_area, max_overhang, no_island };

struct Breach {
  StencilRule rule{};
  layout::Rect where{};  // between the two edges; or the membrane that hangs or falls out
};

// Each two edges that face each other too closely, across an opening or across the membrane.
std::vector<Breach> narrow_places(const layout::Rects& bars, const GridWriter& writer);

// The bounds of the empty areas that the bars cut off from the outside.
layout::Rects islands_of(const layout::Rects& bars);

// The first rule that the pattern's bars break. It may err on the safe side.
std::optional<Breach> broken_rule(const layout::Pattern& pattern, const GridWriter& writer);

}  // namespace eblow::osp::design
