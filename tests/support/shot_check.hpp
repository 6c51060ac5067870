#pragma once

#include "osp/check/coverage.hpp"
#include "osp/check/shot_rules.hpp"
#include "osp/job/shot_list.hpp"

namespace eblow::osp::layout::check {

// Whether shaped shots that are in no file can be fired, and write what is drawn in the window.
inline std::optional<Fault> find_fault(const Shapes& drawn, const ShotList& shots, Coord max_shot,
                                       const Rect& window) {
  std::vector<Contour> all = shots.trapezoids;
  for (const Rect& rect : shots.rects) all.push_back(rect.corners());
  for (const Contour& corners : all) {
    const Rect box = bounds(corners);
    if (!can_be_formed(corners, ShotShapes::trapezoids) ||
        std::max(box.width(), box.height()) > max_shot) {
      return Fault{"has a shape that is not one shot", box.low};
    }
  }
  return find_coverage_fault(drawn, {shots.rects, shots.trapezoids}, window);
}

}  // namespace eblow::osp::layout::check
