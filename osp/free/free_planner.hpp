#pragma once

#include "osp/placement/hole_filler.hpp"
#include "osp/search/search.hpp"

// Planning for tables whose characters are placed freely.
namespace eblow::osp::free {

// Raises the search's bound, or proves that the required items do not fit.
void bound_free(Search& search);

// Runs the method that the options name, and offers what it finds.
void plan_free(Search& search);

}  // namespace eblow::osp::free
