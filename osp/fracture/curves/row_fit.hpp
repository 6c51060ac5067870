#pragma once

#include <vector>

#include "osp/fracture/curves/rows.hpp"
#include "osp/fracture/curves/runs.hpp"

namespace eblow::osp::layout {

struct FittedRow {
  Trapezoid row{};
  ShotCount count{};
  bool is_shallow = false;  // a side of the run is nearer to level than to upright here
};

// Writes a run in few rows that are not slivers, from the bottom up. Each side of a row is the line
// of least squares through the run's side, and so keeps the area. All stays between two uprights.
std::vector<FittedRow> fit_rows(const Run& run, const Leeway& leeway, const GridWriter& writer,
                                Coord leftmost, Coord rightmost);

}  // namespace eblow::osp::layout
