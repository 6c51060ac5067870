#pragma once

#include <vector>

#include "osp/fracture/contours.hpp"
#include "osp/geometry/rect_tree.hpp"

// Where large slanted shapes lie. Their bounds say little: those of a seal ring are the whole die.
namespace eblow::osp::layout {

// Rectangles that cover what the contours wind around, and reach at most about `step` beyond it.
Rects footprint(const std::vector<Contour>& contours, Coord step);

// Tells exactly whether a box touches what some contour winds around.
class ContourProbe {
 public:
  explicit ContourProbe(const std::vector<Contour>& contours);

  bool touches(const Rect& box) const;

 private:
  struct Edge {
    Segment segment;
    std::size_t contour;
  };

  std::vector<Edge> edges_;
  RectTree edge_tree_;
  RectTree contour_tree_;
};

}  // namespace eblow::osp::layout
