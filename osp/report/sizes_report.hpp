#pragma once

#include <string>

#include "osp/model/job_summary.hpp"

// The curve of a design's shots over its stencil's size. The summary is one of several sizes.
namespace eblow::osp::report {

std::string sizes_csv(const JobSummary& summary);

// One self-contained HTML page, which links to the report in each size's folder.
std::string sizes_html(const std::string& title, const JobSummary& summary);

}  // namespace eblow::osp::report
