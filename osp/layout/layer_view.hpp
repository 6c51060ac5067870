#pragma once

#include <string>
#include <vector>

#include "osp/layout/derivation.hpp"
#include "osp/layout/drawn_layer.hpp"

namespace eblow::osp::layout {

// What one job writes, seen through windows: a drawn layer, or one that a recipe derives from
// several. DrawnLayer says what weights, signatures and usages are.
class LayerView {
 public:
  using Usage = DrawnLayer::Usage;

  // They keep a reference to the chip. `max_shot` and `reach` are in its database unit.
  LayerView(const Chip& chip, Layer layer, Coord max_shot);
  LayerView(const Chip& chip, LayerRecipe recipe, Coord max_shot, Coord reach);

  const Chip& chip() const { return chip_; }
  // The first of the recipe. The job is named after it, and draws on it.
  Layer layer() const { return recipe_.terms.front().layer; }
  const LayerRecipe& recipe() const { return recipe_; }
  // One for each term of the recipe.
  const std::vector<DrawnLayer>& drawn_layers() const { return drawn_; }
  // "67/20", or "67/20+67/16 bias 0.01 inverted window 0,0,50,40"
  std::string description() const { return to_string(recipe_, chip_.library.unit); }

  // What the regions divide.
  Rect die() const { return recipe_.window.value_or(chip_.hierarchy.die); }
  // It holds all shapes. That of a drawn layer is tight, and empty if the layer is.
  Rect extent() const { return extent_; }
  double weight() const;

  // All shapes that touch the window. Slanted ones are whole, and the same from every window; the
  // rectangles of a derived layer may end at it. Throws InputError past kWindowWeight.
  Shapes gather(const Rect& window) const;
  // All of one cell, by itself. It is inverted within its own bounds.
  Shapes gather(CellId cell, const Pose& pose) const;

  // What the bias loses there: shapes and their parts that vanish, or gaps that close.
  Shapes gather_losses(const Rect& window) const;
  // What it shares there with another view of the same chip.
  Shapes gather_overlap(const LayerView& other, const Rect& window) const;

  // An estimate, which is 0 only if the window is empty.
  double weigh(const Rect& window) const;
  std::vector<Coord> signature(const Rect& window) const;
  std::vector<Usage> usages() const;
  Coord array_step(Coord Point::*axis, Coord length) const;

 private:
  std::optional<Rect> frame() const;
  Derivation derivation(Derivation::Goal goal = Derivation::Goal::result) const;
  std::vector<Shapes> gather_sources(const Rect& area) const;

  const Chip& chip_;
  LayerRecipe recipe_;
  double max_shot_;
  std::vector<DrawnLayer> drawn_;
  Coord zone_side_ = 0;
  Rect extent_;
};

}  // namespace eblow::osp::layout
