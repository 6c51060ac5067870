#pragma once

#include <optional>

#include "osp/model/options.hpp"
#include "osp/model/table.hpp"

// One whole run, from validating the input to the checked result. planner.hpp has the contracts.
namespace eblow::osp::planning {

Result run_planner(const Table& table, const Options& options);
std::optional<Shots> run_bound(const Table& table, const Options& options);

}  // namespace eblow::osp::planning
