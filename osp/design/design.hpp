#pragma once

#include <string>
#include <vector>

#include "osp/design/planned_stencil.hpp"
#include "osp/job/run.hpp"

namespace eblow::osp::design {

struct Design {
  PlannedStencil planned{};
  std::vector<Tally> tallies{};
  JobSummary summary{};
};

// From layouts to a stencil and their jobs. It writes every result but the report.
Design run_design(const std::vector<std::string>& layouts, const DesignOptions& options,
                  const OpenResult& open);

}  // namespace eblow::osp::design
