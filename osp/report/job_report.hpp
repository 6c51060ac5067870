#pragma once

#include <string>
#include <vector>

#include "osp/job/tally.hpp"
#include "osp/report/plan_report.hpp"

namespace eblow::osp::report {

struct JobReport {
  const std::vector<layout::Tally>& tallies;  // one for each layer of each layout
  RegionCounts regions{};
  const layout::Artwork* artwork = nullptr;  // of a stencil that was designed with the jobs
};

// One self-contained HTML page. It holds no clock time and no folder's name.
std::string to_html(const JobReport& report);

}  // namespace eblow::osp::report
