#pragma once

#include <string>
#include <vector>

#include "osp/model/shot_options.hpp"

// What `shots` prints.
namespace eblow::cli {

std::string shots_json(const osp::ShotSummary& summary);
// Empty names among the results are skipped.
std::string shots_text(const osp::ShotSummary& listed, std::vector<std::string> results);

}  // namespace eblow::cli
