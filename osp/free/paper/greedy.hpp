#pragma once

#include "osp/search/search.hpp"

namespace eblow::osp::free {

// Places the items by falling score, each at the lowest, then leftmost, legal place. Required items
// go first, in other orders too if they do not all fit in that one.
void offer_greedy(Search& search, const IndexedVector<Item, double>& scores);

}  // namespace eblow::osp::free
