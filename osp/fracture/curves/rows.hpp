#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "osp/fracture/rect_cutter.hpp"
#include "osp/geometry/booleans.hpp"
#include "osp/model/writer.hpp"

// A *row* is a trapezoid no higher than a shot, which one shot writes, or several side by side.
namespace eblow::osp::layout {

struct ShotCount {
  std::int64_t shots = 0;
  std::int64_t slivers = 0;

  std::int64_t cost() const { return shots + kSliverCost * slivers; }
  ShotCount& operator+=(const ShotCount& other) {
    shots += other.shots;
    slivers += other.slivers;
    return *this;
  }
};

ShotCount count_of(const Contour& shot, const GridWriter& writer);

// Absent if its sides lean too far for shots of its height.
std::optional<ShotCount> count_of(const Trapezoid& row, const GridWriter& writer);

// For a row that has a count. Where the beam forms no trapezoids, its sides are upright, or at 45
// degrees if it forms triangles.
void add_row_shots(const Trapezoid& row, const GridWriter& writer, std::vector<Contour>& shots);

}  // namespace eblow::osp::layout
