#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "osp/model/measure.hpp"

namespace eblow::osp::report {

// What one stencil size achieves.
struct SweepPoint {
  Size stencil{};
  Shots shots{};
  Shots lower_bound{};
  std::size_t placed = 0;
};

struct SweepReport {
  std::string title{};  // the table's file name
  Unit unit = Unit::um;
  Shots vsb_only_shots{};
  std::optional<double> shot_time_ns{};
  std::vector<SweepPoint> points{};  // in any order
  bool is_designed = false;          // the table
};

// One self-contained HTML page: shots and bound against stencil area, as a curve and as a table.
std::string to_html(const SweepReport& sweep);

}  // namespace eblow::osp::report
