#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "osp/layout/library.hpp"
#include "osp/model/control.hpp"
#include "osp/model/writer_settings.hpp"

namespace eblow::osp::layout {

// What a stencil's layout holds, in its database unit.
struct Stencil {
  struct Character {
    std::string name{};
    Geometry openings{};  // its bounds start at (0, 0)
    Rect box{};           // where it lies on the stencil
    Point offset{};       // of its openings' bounds, from the box's lower-left corner

    // The openings where they lie on the stencil.
    Geometry placed() const {
      return mapped(openings, [&](Point point) { return point + box.low + offset; });
    }
  };
  // What makes a character unfit for any job, whatever the rules.
  struct Flaw {
    enum class Kind { outside_box, foreign_opening, island };
    Kind kind{};
    std::string character{};
    Rect box{};
  };

  std::string file{};
  Length unit{};
  Length aperture{};  // the side of its largest box
  Length reach{};     // the side of the largest pattern that it was designed for
  std::vector<Character> characters{};
  Rect outline{};             // empty if it has none
  Geometry stray_openings{};  // that belong to no character
  WriterSettings rules{};     // as its marks give them
  std::vector<Flaw> flaws{};  // none but from survey_stencil()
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

// For a judge: it lists those flaws instead, and takes a stencil that was drawn without patterns.
Stencil survey_stencil(Library library);

// What both take, from a file. Throws InputError and Interrupted.
Library read_stencil_layout(const std::string& path, const JobOptions& options,
                            const Control& control);

}  // namespace eblow::osp::layout
