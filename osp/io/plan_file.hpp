#pragma once

#include <string>
#include <string_view>

#include "osp/io/read_options.hpp"
#include "osp/model/plan.hpp"
#include "osp/model/table.hpp"

// The plan as JSON. data/tables.md describes the format. Lengths never pass through a double.
namespace eblow::osp {

// Only "placements" is required; a key that the file lacks keeps its value from `defaults`.
// The file may be gzipped.
Plan read_plan(const std::string& path, const ReadOptions& options = {}, const Plan& defaults = {});

// From a file's bytes, in any encoding that read_plan() takes. `file` names it in messages.
Plan parse_plan(std::string_view bytes, const std::string& file = "plan",
                const ReadOptions& options = {}, const Plan& defaults = {});

std::string format_plan(const Plan& plan);

// CSV for spreadsheets: each placed character with its place, its box and the shots that it saves.
std::string format_placements(const Table& table, const Plan& plan);

// As a plan file spells it.
std::string to_string(PlanStatus status);

}  // namespace eblow::osp
