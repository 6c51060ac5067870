#pragma once

#include <vector>

#include "osp/job/periodic/framing.hpp"
#include "osp/job/tiling.hpp"
#include "osp/model/control.hpp"

namespace eblow::osp::layout::periodic {

// Elements on one lattice that hang together. No element is in two areas.
struct Area {
  Rect bounds{};
  std::size_t form = 0;
  Rects clear{};  // windows in which the layer has nothing but its lattice
};

struct Survey {
  // The framings of each form, seen from the corner of an area's bounds. Equal areas have one form.
  std::vector<std::vector<Framing>> forms{};
  std::vector<Area> areas{};
  RectTree area_bounds{};

  // Those whose bounds touch a window, of the forms that are wanted.
  std::vector<const Area*> areas_near(const Rect& window, const std::vector<bool>& is_wanted) const;
  // The shapes that are no elements of some areas. They touch the window, and are seen from
  // `origin`.
  Shapes without(const std::vector<const Area*>& some, const Shapes& shapes, const Rect& window,
                 Point origin) const;
};

// Finds the periodic areas of a layer by probing its geometry, all over each kind of tile. The
// result depends on neither the threads nor a stencil.
Survey survey_layer(const LayerView& view, const Tiling& tiling, const GridWriter& writer,
                    const Poll& poll);

}  // namespace eblow::osp::layout::periodic
