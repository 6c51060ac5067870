#pragma once

#include <string>
#include <vector>

#include "osp/job/tally.hpp"
#include "osp/report/plan_report.hpp"
#include "osp/report/run_settings.hpp"

namespace eblow::osp::report {

struct JobReport {
  const std::vector<layout::Tally>& tallies;  // one for each layer of each layout
  const JobSummary& summary;                  // of those
  std::vector<Setting> settings{};
  const layout::Artwork* artwork = nullptr;  // of a stencil that was designed with the jobs
};

// One self-contained HTML page. It holds no clock time and no folder's name.
std::string to_html(const JobReport& report);

// The names of the layouts, as the page has them.
std::string title_of(const std::vector<layout::Tally>& tallies);

}  // namespace eblow::osp::report
