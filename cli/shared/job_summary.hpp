#pragma once

#include <string>
#include <string_view>

#include "cli/shared/summary.hpp"
#include "osp/model/job_summary.hpp"

// What `design` and `expose` print.
namespace eblow::cli {

std::string job_json(const osp::JobSummary& summary);
std::string job_text(const osp::JobSummary& job, const std::string& folder);

// What `check` prints too. The first two are members of a JSON object.
std::string shot_figures_json(const osp::ShotFigures& figures);
std::string rules_json(const osp::WriterSettings& rules, const osp::StencilFigures& stencil);
void add_stencil_rules(const osp::WriterSettings& rules, const osp::StencilFigures& stencil,
                       Summary& summary);
void add_shot_rules(const osp::WriterSettings& rules, const osp::ShotFigures& figures,
                    Summary& summary);

}  // namespace eblow::cli
