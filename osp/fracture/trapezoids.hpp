#pragma once

#include <vector>

#include "osp/fracture/contours.hpp"

namespace eblow::osp::layout {

// The area between two edges of a polygon, from one height to another. Nothing in it is rounded.
struct Band {
  Coord bottom = 0;
  Coord top = 0;
  Segment left{};
  Segment right{};
};

// They come by their bottoms.
std::vector<Band> slice_into_bands(const Polygon& polygon);

}  // namespace eblow::osp::layout
