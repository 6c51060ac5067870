#pragma once

#include <array>
#include <compare>
#include <string>

#include "osp/geometry/geometry.hpp"

namespace eblow::osp::layout {

// How a cell is laid down, apart from where: mirrored first (y is negated), then turned
// counter-clockwise and magnified. Regular poses sort as R0, R90, R180, R270, MX, MXR90, MY, MYR90.
class Pose {
 public:
  Pose() = default;
  // Values that are a right angle or a magnification of 1 but for noise are snapped to them.
  Pose(bool mirrored, double degrees, double magnification = 1);

  // Whether it is one of the eight orientations, which move points exactly.
  bool is_regular() const { return keeps_axes() && magnification_ == 1; }
  bool keeps_axes() const { return quarter_turns_ >= 0; }
  double magnification() const { return magnification_; }
  Pose unmagnified() const { return {mirrored_, degrees_}; }
  // Of a regular pose: "R0", "MXR90", ...
  std::string name() const;

  // The pose of what is placed with `inner` in a cell that has this pose.
  Pose operator*(const Pose& inner) const;

  // The images of (1, 0) and of (0, 1), unrounded: xx, xy, yx, yy.
  std::array<double, 4> matrix() const;

  // An irregular pose rounds to the grid.
  Point operator()(Point point) const;
  // The bounds of the moved corners.
  Rect operator()(const Rect& rect) const;
  Geometry operator()(Geometry geometry) const;

  auto operator<=>(const Pose&) const = default;

 private:
  bool mirrored_ = false;
  int quarter_turns_ = 0;  // -1 for any other angle
  double degrees_ = 0;     // in [0, 360)
  double magnification_ = 1;
};

}  // namespace eblow::osp::layout
