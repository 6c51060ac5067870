#pragma once

#include <string>
#include <vector>

#include "osp/model/plan.hpp"
#include "osp/model/table.hpp"

namespace eblow::osp {

// Throws InputError, naming the character, if the table breaks an invariant of Table or Box.
void validate(const Table& table);

// What is wrong with a plan for a valid table, one sentence each; empty if nothing is. Judges the
// plan on its own stencil: placements, `use`, and the figures that it reports. Long lists of one
// kind of fault are cut short. Takes O(n log n), and shares no logic with any search.
std::vector<std::string> check_plan(const Table& table, const Plan& plan);

}  // namespace eblow::osp
