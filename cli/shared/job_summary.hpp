#pragma once

#include <string>

#include "osp/model/job_summary.hpp"

// What `design` and `expose` print.
namespace eblow::cli {

std::string job_json(const osp::JobSummary& summary);
std::string job_text(const osp::JobSummary& job, const std::string& folder);

}  // namespace eblow::cli
