#pragma once

#include <cstdint>
#include <vector>

#include "osp/geometry/geometry.hpp"
#include "osp/layout/regions.hpp"
#include "osp/model/measure.hpp"

namespace eblow::osp::layout {

// A rectangle in ticks, divided evenly into shots.
struct ShotBlock {
  Rect span{};
  std::int64_t columns = 1;
  std::int64_t rows = 1;
};

// The shots that write geometry whose grid step is `unit`. Each polygon is sliced horizontally or
// vertically, whichever takes fewer, and each slab is divided by the largest shot. A trapezoid is
// divided into bands first, and each band by its own width.
std::vector<ShotBlock> fracture(const Geometry& geometry, Length unit, Length max_shot);

// Sums stop growing a little above kMaxRegionShots, so that they cannot overflow.
void add_capped(std::int64_t& sum, std::int64_t count, std::int64_t factor);

std::int64_t count_shots(const std::vector<ShotBlock>& blocks);

// Adds each shot `times` times to the region that holds its centre. The grid is in ticks.
void add_shots_by_region(const ShotBlock& block, std::int64_t times, const RegionGrid& grid,
                         std::vector<std::int64_t>& shots);

}  // namespace eblow::osp::layout
