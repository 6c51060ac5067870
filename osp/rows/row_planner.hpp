#pragma once

#include "osp/search/search.hpp"

// Planning for tables whose characters share one height and one pair of vertical blanks.
namespace eblow::osp::rows {

// Raises the search's bound, or proves that the required items do not fit.
void bound_rows(Search& search);

// Finds the bound, runs the method that the options name, and offers what it finds.
void plan_rows(Search& search);

}  // namespace eblow::osp::rows
