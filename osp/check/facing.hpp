#pragma once

#include <optional>
#include <vector>

#include "osp/geometry/geometry.hpp"

// The widths of openings and bridges. Two edges face each other if they run in opposite senses,
// to within 30 degrees, and each has a part on the other's side in question.
namespace eblow::osp::layout::check {

struct Gap {
  double width = 0;
  Rect where{};
};

// Each gives the narrowest, if that is narrower than `bound`. A polygon's bounds count as an
// opening too, and polygons that touch have a bridge of 0.
std::optional<Gap> narrowest_opening(const Geometry& openings, double bound);
std::optional<Gap> thinnest_bridge(const Geometry& openings, double bound);
std::optional<Gap> thinnest_bridge_between(const Geometry& own,
                                           const std::vector<const Polygon*>& others, double bound);

// How far the polygon keeps outside the box, along the axes. Below 0 if an edge enters it.
Gap distance_from_box(const Polygon& polygon, const Rect& box);

}  // namespace eblow::osp::layout::check
