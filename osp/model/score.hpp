#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "osp/model/plan.hpp"
#include "osp/model/table.hpp"

namespace eblow::osp {

// What a stencil achieves on a table that it need not have been made for. Characters are matched
// by name, and every one that matches counts as placed.
struct Score {
  // A character that would help, and is not on the stencil.
  struct Missing {
    std::string name{};
    Shots slowest_region_saving{};
    Shots total_saving{};
  };

  Shots shots{};
  Shots vsb_only_shots{};
  std::vector<Shots> region_shots{};
  std::vector<Shots> vsb_only_region_shots{};
  std::vector<std::string> unused{};  // placed, but not in the table or saving nothing there
  std::vector<Missing> missing{};     // the most valuable first
  std::vector<std::string> faults{};  // why the matched placements are no legal plan for the table
};

// The plan is in the table's unit.
Score score_plan(const Table& table, const Plan& plan);

}  // namespace eblow::osp
