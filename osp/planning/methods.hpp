#pragma once

#include "osp/search/search.hpp"

// The step from a problem to the planner of its kind, rows or free.
namespace eblow::osp::planning {

// Raises the search's bound, or proves that the required items do not fit.
void find_bound(Search& search);

// Finds the bound, and runs the method that the options name.
void run_method(Search& search);

}  // namespace eblow::osp::planning
