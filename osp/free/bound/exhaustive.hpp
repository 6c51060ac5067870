#pragma once

#include "osp/search/search.hpp"

namespace eblow::osp::free {

// Branch and bound over the choice of items, and for each choice over the side on which each
// colliding pair lies. If it ends within `most_nodes`, the plan is proved optimal, or the table
// impossible. It does nothing for a table of more than a few dozen items.
void search_exhaustively(Search& search, double most_nodes);

}  // namespace eblow::osp::free
