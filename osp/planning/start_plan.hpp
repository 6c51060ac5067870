#pragma once

#include <vector>

#include "osp/model/options.hpp"
#include "osp/search/search.hpp"

namespace eblow::osp::planning {

struct PlacedCharacter {
  CharId character{};
  Length x{};
  Length y{};
};

// What still holds of options.start for this table and stencil. Warns of all that it drops.
// Of two characters that now conflict, the required or else the more valuable one stays.
std::vector<PlacedCharacter> surviving_placements(const Table& table, Size stencil,
                                                  const Options& options);

// Those of the characters that are items of the problem.
Arrangement to_arrangement(const Problem& problem, const std::vector<PlacedCharacter>& placed);

std::vector<Item> required_but_absent(const Problem& problem, const Arrangement& arrangement);

// Offers the start as it is, and then with its holes filled, required items first.
void offer_start(Search& search, const Arrangement& start);

}  // namespace eblow::osp::planning
