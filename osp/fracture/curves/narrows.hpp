#pragma once

#include <cstddef>
#include <vector>

#include "osp/fracture/contours.hpp"
#include "osp/geometry/rects.hpp"

// Where the edges of slanted shapes come close to each other.
namespace eblow::osp::layout {

// Without the zigzag of a fine curve on its grid, whose tiny edges point anywhere.
Polygon smoothed(const Polygon& polygon);

enum class Across { area, gap };

// Two edges that face each other.
struct Narrow {
  Segment one{};
  Segment other{};
  Rect where{};  // around their parts that are too close
  double width = 0;
};

// Those that are nearer than `width`, and whose directions differ by less than `degrees` from
// opposite ones. The polygons should be smoothed.
std::vector<Narrow> find_narrows(const Geometry& geometry, Across across, double width,
                                 double degrees);

// The positions of each two polygons whose outlines come nearer than `distance`, at any angle.
std::vector<std::pair<std::size_t, std::size_t>> close_pairs(const Geometry& geometry,
                                                             double distance);

}  // namespace eblow::osp::layout
