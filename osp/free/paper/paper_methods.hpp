#pragma once

#include "osp/search/search.hpp"

// The two methods of the paper's Table 2 that anneal a sequence pair. They share the moves, the
// kind of start, the temperatures and the amount of work.
namespace eblow::osp::free {

// Anneals all candidates, and minimises the shots summed over the regions.
void plan_free_as_yuan(Search& search);

// Pre-filters by eq. (4), clusters, and minimises the slowest region's shots by tempering.
void plan_free_as_eblow(Search& search);

}  // namespace eblow::osp::free
