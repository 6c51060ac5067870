#pragma once

#include <vector>

#include "osp/geometry/geometry.hpp"

namespace eblow::osp::shots {

// A place or a step in the plane, in whatever unit its holder names.
struct Spot {
  double x = 0;
  double y = 0;
};

// A small piece of exposed area, with its exact moments up to the second. A blur that is several
// times wider sees nothing else of it. Lengths are in steps of a raster.
struct Patch {
  float area = 0;
  float x = 0;  // its centroid
  float y = 0;
  float xx = 0;  // its variances and covariance
  float yy = 0;
  float xy = 0;
};

// Both cut shapes into patches of at most half a step, and add those to `patches`. A step is
// `pitch` database units, and places count from the lower-left corner of the shapes' bounds.
void cut_into_patches(const layout::Rect& rect, double pitch, std::vector<Patch>& patches);
// Outlines run counter-clockwise, and holes clockwise.
void cut_into_patches(const layout::Geometry& geometry, double pitch, std::vector<Patch>& patches);

}  // namespace eblow::osp::shots
