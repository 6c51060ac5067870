#pragma once

#include <span>
#include <vector>

#include "osp/search/problem.hpp"

// Row ordering as in section 3 of the E-BLOW paper.
namespace eblow::osp::rows {

// s_i: the mean of the two blanks, rounded up to the table's finest step.
Length symmetric_blank(const Box& box, Length grain);

// Theorem 1: with symmetric blanks, this order is a shortest one, of length sum(w - s) + max(s).
std::vector<Item> by_falling_blank(const Problem& problem, std::span<const Item> items);

// Algorithm 2: the shortest of the 2^(k-1) orders that add the items, by falling blank, at either
// end. Partial rows are pruned whenever there are `pruning_threshold` of them; that drops only
// inferior ones, so the threshold changes the time and not the length.
std::vector<Item> refined_order(const Problem& problem, std::span<const Item> items,
                                int pruning_threshold);

}  // namespace eblow::osp::rows
