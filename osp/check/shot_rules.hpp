#pragma once

#include <cstdint>
#include <vector>

#include "osp/check/findings.hpp"
#include "osp/model/writer.hpp"

// What makes a shaped shot legal, and a cut between two shots poor.
namespace eblow::osp::layout::check {

// Whatever its size.
bool can_be_formed(const Contour& corners, ShotShapes shapes);

// Its area over the longer side of its bounds is less than `min_shot`.
bool is_sliver(const Rect& rect, Coord min_shot);
bool is_sliver(const Contour& corners, Coord min_shot);

// Shots taken apart into rectangles and contours. The pieces of one shot do not overlap.
struct ExposedPieces {
  Shapes shapes{};
  // Which shot each piece is of.
  std::vector<std::uint32_t> rect_shots{};
  std::vector<std::uint32_t> contour_shots{};
};

// Finds the split polygons and lengthwise cuts whose centres the window holds. The pieces are all
// that come within `span` + 1 of it, and `span` is the side of the largest shot.
void find_poor_cuts(const ExposedPieces& pieces, const Rect& window, Coord span, ShotShapes shapes,
                    Findings& findings);

}  // namespace eblow::osp::layout::check
