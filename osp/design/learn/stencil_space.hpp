#pragma once

#include <vector>

#include "osp/fracture/pieces.hpp"
#include "osp/model/table.hpp"
#include "osp/model/writer.hpp"

namespace eblow::osp::design {

using namespace layout;

// How patterns sit on the stencil: each centred in the smallest aperture that holds it with the
// margin. In rows, all have the largest. Sizes are in steps of `unit`, and areas in um^2.
class StencilSpace {
 public:
  // `unit` is the finest grid of the layouts. `kept_area` is taken by characters that stay.
  StencilSpace(const Writer& writer, Size stencil, Length unit, double kept_area = 0);

  // Throws InputError unless the writer has an aperture, and each of its stencils holds them all.
  static void check_sizes(const Writer& writer);

  Size stencil() const { return stencil_; }
  Length unit() const { return unit_; }
  const GridWriter& writer() const { return writer_; }
  // The side of the largest pattern.
  Length reach() const { return apertures_.back() - blank_ * 2; }

  bool fits(Point size) const { return std::max(size.x, size.y) <= writer().reach; }
  // In rows, the vertical blanks are those of the tallest pattern.
  Box box(Point size, Coord tallest) const;
  // The same for the planner, which lets blanks overlap wholly. It is told of less than there is,
  // and so keeps the clearance and a bridge between neighbours without knowing of either.
  Box guarded_box(Point size, Coord tallest) const;
  // The same for placing it among kept characters, whose blanks may be too small for that: the box
  // is larger by this much on each side, and its blanks stay as they are.
  Length padding() const;
  // What it takes of the stencil where all blanks match.
  double area(Point size) const;
  // The area that the planner will fill, roughly.
  double capacity() const;
  // So many characters of half the reach would fill that.
  double character_count() const {
    return capacity() / area({writer_.reach / 2, writer_.reach / 2});
  }

 private:
  Length aperture_for(Point size) const;

  std::vector<Length> apertures_;  // rising
  Size stencil_;
  Length unit_;
  GridWriter writer_;
  Length blank_;  // the least, on each side of a pattern
  bool rows_;
  double kept_area_;
};

}  // namespace eblow::osp::design
