#pragma once

#include <vector>

#include "osp/fracture/pieces.hpp"
#include "osp/model/job_options.hpp"
#include "osp/model/table.hpp"

namespace eblow::osp::design {

using namespace layout;

// How patterns sit on the stencil: each centred in the smallest aperture that holds it with the
// margin. In rows, all have the largest. Sizes are in steps of `unit`, and areas in um^2.
class Housing {
 public:
  // Throws InputError if an aperture is larger than the stencil, or the margin leaves no room.
  explicit Housing(const DesignOptions& options);

  // The side of the largest pattern.
  Length reach() const { return apertures_.back() - margin_ * 2; }

  // The finest grid of the layouts. It comes before any size.
  void set_unit(Length unit) { unit_ = unit; }
  Length unit() const { return unit_; }
  Optics optics() const { return {reach() / unit_, max_shot_ / unit_}; }

  bool fits(Point size) const { return std::max(size.x, size.y) <= optics().reach; }
  // In rows, the vertical blanks are those of the tallest pattern.
  Box box(Point size, Coord tallest) const;
  // What it takes of the stencil where all blanks match.
  double area(Point size) const;
  // The area that the planner will fill, roughly.
  double capacity() const;

 private:
  Length aperture_for(Point size) const;

  std::vector<Length> apertures_;  // rising
  Size stencil_;
  Length margin_;
  Length max_shot_;
  Length unit_{1};
  bool rows_;
};

}  // namespace eblow::osp::design
