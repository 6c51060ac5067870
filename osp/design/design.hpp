#pragma once

#include <string>
#include <vector>

#include "osp/design/planned_stencil.hpp"

namespace eblow::osp::design {

// One stencil with its jobs.
struct Design {
  std::string folder{};  // of its results; empty, or with a slash at its end
  PlannedStencil planned{};
  std::vector<Tally> tallies{};
  JobSummary summary{};

  Shots shots() const { return std::ranges::max(summary.region_shots); }
};

// From layouts to a stencil of each size, the smallest first, and their jobs. It writes every
// result but the reports and the curve.
std::vector<Design> run_design(const std::vector<std::string>& layouts,
                               const DesignOptions& options, const OpenResult& open);

}  // namespace eblow::osp::design
