#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "osp/layout/hierarchy.hpp"
#include "osp/layout/regions.hpp"
#include "osp/layout/workload.hpp"

namespace eblow::osp::layout {

// Bounds the memory that listing every placement takes.
inline constexpr std::int64_t kMostListedPlacements = 5'000'000;

// `count` placements whose shapes all fall into the same regions as they would at `origin`.
struct Site {
  Point origin{};
  std::int64_t count = 0;
};

// All placements of one cell in one pose, as seen from the top cell.
struct Occurrences {
  CellId cell{};
  Pose pose{};
  std::vector<Site> sites{};
};

struct Census {
  std::vector<Occurrences> occurrences{};  // of the cells with shapes of their own; the top too
  std::int64_t irregular_placements = 0;   // the outermost that are magnified or at odd angles
  bool are_spots_counted_once = false;     // wherever in the hierarchy the placements come from

  // As for_each_array(), without those that are dropped as equal to others.
  void for_each_counted_array(const Cell& cell,
                              const std::function<void(const Array&)>& visit) const;
};

// Finds where each cell lies among the regions, without flattening. Where a cell lies within one
// column of regions its x does not matter, nor its y within one row; so all such placements share
// a site, and runs of array elements are counted at once. Only placements across a border are told
// apart. The cost is sites times references, and is charged to `steps`.
//
// Placements of a cell in one pose on one spot count once. To find them all, the placements are
// listed, up to kMostListedPlacements. Beyond that, only equal references and arrays of one parent
// are found, and arrays without a step.
Census take_census(const Library& library, const Hierarchy& hierarchy, RegionCounts regions,
                   Quota& steps);

}  // namespace eblow::osp::layout
