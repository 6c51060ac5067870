#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "osp/layout/library.hpp"

namespace eblow::osp::layout {

// What a stencil's layout holds, in its database unit.
struct Stencil {
  struct Character {
    std::string name{};
    Geometry openings{};  // its bounds start at (0, 0)
  };

  std::string file{};
  Length unit{};
  Length aperture{};  // the side of its largest box
  Length reach{};     // the side of the largest pattern that it was designed for
  std::vector<Character> characters{};
};

// Design names a character that is one plain rectangle so. A stencil of rectangles alone that have
// other names was drawn without its patterns.
inline constexpr std::string_view kRectPrefix = "CP_RECT_";

// The note for a stencil whose reach is less than its largest box.
std::string reach_note(Length reach);

// A character is a cell with one box, at any depth; in a flattened stencil, what lies in a box.
// Throws InputError, naming the character, unless the beam on each box passes through its own
// openings alone, and no character encloses an island.
Stencil to_stencil(Library library);

}  // namespace eblow::osp::layout
