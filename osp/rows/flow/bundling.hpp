#pragma once

#include "osp/rows/flow/relaxation.hpp"

// An LP of a million columns is slow, and cannot be interrupted within a pivot, which takes a
// second. So on a large table only the doubtful items have columns of their own.
namespace eblow::osp::rows {

// More keep the LP exact on larger tables, and answer an interrupt later.
inline constexpr std::size_t kMostItemColumns = 40'000;

// Required items are chosen. On a large table the others are bundled with those of like density.
OpenChoice first_choice(const Problem& problem);

// Likewise, but the items of least regret stay open, and the others are bundled by value and
// regret.
OpenChoice next_choice(const Problem& problem, const Relaxation& last);

}  // namespace eblow::osp::rows
