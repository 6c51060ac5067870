#pragma once

#include <functional>
#include <vector>

#include "osp/fracture/pieces.hpp"
#include "osp/layout/layer_view.hpp"

namespace eblow::osp::layout {

// Moves the shapes so that this point becomes (0, 0).
Shapes seen_from(Shapes shapes, Point origin);

// The merged layer within a window.
struct MergedArea {
  Rect window{};
  Figures figures{};   // the bars of its Manhattan polygons, and its loose clusters
  Geometry slanted{};  // its other polygons, whole
  Leeway leeway{};     // of those
};

// What is left when some firm figures are taken away. They may lie partly outside the area.
MergedArea without(MergedArea area, const Figures& taken, const GridWriter& writer);

Figures dissected(MergedArea area, const GridWriter& writer);

// The shapes around a window as they were drawn, sorted for merging.
//
// Slanted shapes are rounded where they are cut, so they are cut only at the window's border. A
// small cluster of them that touches nothing else is *loose*: it is never cut, and so every window
// sees the same pieces in it.
class Drawing {
 public:
  // `may_be_loose` is asked of the bounds of each such cluster that has several shapes. Errors name
  // the view's layout.
  Drawing(const LayerView& view, const Shapes& shapes, const GridWriter& writer,
          const std::function<bool(const Rect&)>& may_be_loose);

  // It has the loose pieces whose centres the window holds.
  MergedArea area_in(const Rect& window) const;

  // The same, taken apart, for learning: pieces that agree within the tolerance are made equal.
  // Pieces may reach out of the window.
  Figures figures_in(const Rect& window) const;

  // The *firm* part of that, which is the same whatever window it is cut from: the loose pieces
  // that lie wholly inside, and the Manhattan area away from all other slanted shapes.
  MergedArea firm_area_in(const Rect& window) const;

 private:
  void sort_out(std::vector<Contour> slanted, const std::function<bool(const Rect&)>& may_be_loose);
  std::vector<Contour> slanted_in(const Rect& window) const;
  // How far shots may stand out from a slanted shape, beyond rounding.
  Coord sway() const { return writer_.tolerance > 0 ? writer_.tolerance + 2 : 0; }
  Geometry merged(const Shapes& shapes) const;
  Rects merged_rects_in(const Rect& window) const;
  void check_area(double exposed) const;

  const LayerView& view_;
  GridWriter writer_;
  Rects rects_;  // they may overlap
  std::vector<PlacedPiece> loose_;
  std::vector<Contour> slanted_;
  Rects slanted_bounds_;
};

}  // namespace eblow::osp::layout
