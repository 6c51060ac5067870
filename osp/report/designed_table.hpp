#pragma once

#include "osp/model/table.hpp"

namespace eblow::osp::report {

// The line in which `extract` and `design` keep the shots that no character covers.
bool is_uncovered_line(const Character& character);

// Whether `design` wrote the table. Such a table lists only the characters that were placed, so a
// bound on its plans says nothing of other characters or larger stencils. It is told by its names,
// which survive a spreadsheet; those that `extract` gives hold a layer and a pose.
bool is_designed(const Table& table);

}  // namespace eblow::osp::report
