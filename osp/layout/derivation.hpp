#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "osp/layout/chip.hpp"
#include "osp/layout/layer_recipe.hpp"
#include "osp/layout/slanted_zones.hpp"

namespace eblow::osp::layout {

// Works out a recipe within a window: on rectangles, exactly, and on polygons in the zones of
// slanted edges. The area does not depend on the window, and no slanted contour does.
struct Derivation {
  enum class Goal {
    result,
    // What the bias loses: the shapes and parts of shapes that vanish, or the gaps that close.
    losses
  };
  // For each term, the drawn shapes that touch an area.
  using Sources = std::function<std::vector<Shapes>(const Rect& area)>;

  const Chip& chip;  // for errors
  const LayerRecipe& recipe;
  std::optional<Rect> frame{};  // all is cut off there, and inverted within it
  Coord zone_side = 0;          // 0 only if no shape is slanted
  Goal goal = Goal::result;

  // Rectangles end at the window or beyond it. Throws InputError past a limit.
  Shapes shapes_in(const Rect& window, const Sources& sources) const;

  // How far a drawn edge bears on the area, and how far on the contours that it is made of.
  Coord margin() const;
  Coord halo() const { return 2 * margin() + 2 * zone_side + 1; }
};

}  // namespace eblow::osp::layout
