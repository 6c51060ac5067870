#pragma once

#include <string>
#include <vector>

#include "osp/model/job_options.hpp"

// What a run was given, for its report. The layers and the stencil's rules are listed elsewhere.
// No setting names a folder, or anything that leaves the results as they are.
namespace eblow::osp::report {

struct Setting {
  std::string name{};  // as its flag
  std::string value{};
  std::string unit{};  // as a flag's help writes it, such as "UM"
};

// The summary gives the defaults that were in force, and a design's `stencil` is one of its sizes.
std::vector<Setting> design_settings(const DesignOptions& options, Size stencil,
                                     const JobSummary& summary);
std::vector<Setting> expose_settings(const JobOptions& options, const std::string& stencil_file,
                                     const JobSummary& summary);

}  // namespace eblow::osp::report
