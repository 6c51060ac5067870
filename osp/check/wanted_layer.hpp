#pragma once

#include <optional>
#include <vector>

#include "osp/check/spot.hpp"
#include "osp/layout/layer_view.hpp"

namespace eblow::osp::layout::check {

struct WantedShapes {
  Shapes shapes{};
  std::vector<Slant> doubts{};  // where the rounding of a derived layer may go either way
};

// What a job should write. It is all that the check knows of the layout. Of the view, to which it
// keeps references, it takes only the recipe and the drawn layers, and derives the rest itself.
class WantedLayer {
 public:
  explicit WantedLayer(const LayerView& view);

  const Chip& chip() const { return chip_; }
  Length unit() const { return chip_.library.unit; }
  Layer layer() const { return recipe_.terms.front().layer; }  // that the job draws on
  Rect extent() const { return extent_; }                      // it holds all shapes
  // How far from a slanted edge its job may differ from it.
  Coord rounding() const;

  // All shapes that touch the window. Derived ones end at it.
  WantedShapes gather(const Rect& window) const;
  // As for a DrawnLayer.
  double weigh(const Rect& window) const;
  std::vector<Coord> signature(const Rect& window) const;

 private:
  Coord halo() const;

  const Chip& chip_;
  const LayerRecipe& recipe_;
  const std::vector<DrawnLayer>& drawn_;
  std::optional<Rect> frame_;  // nothing is written outside it
  Rect extent_;
};

}  // namespace eblow::osp::layout::check
