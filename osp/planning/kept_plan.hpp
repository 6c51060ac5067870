#pragma once

#include "osp/search/search.hpp"

namespace eblow::osp::planning {

// Fills the room around items that must not move. `table` is the one behind the search's problem.
// The strips above and to the right of all that is kept are planned as stencils of their own, by
// the method that the options name; other holes are filled greedily, balancing the regions.
// If it finds no plan, it returns the required items for which the holes had no room.
std::vector<Item> fill_around(Search& search, const Table& table, const Arrangement& kept);

}  // namespace eblow::osp::planning
