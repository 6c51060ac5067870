#pragma once

#include "osp/placement/axes.hpp"
#include "osp/search/budget.hpp"

namespace eblow::osp {

// Drops the items in turn along the axis, each until it rests on an earlier one or on the border.
// Only their coordinates across the axis are read. One that sticks out at the far end is left off.
// O(n log n). Of a large arrangement, the deadline leaves only those dropped until then.
Arrangement dropped(const Problem& problem, const Arrangement& arrangement, Axis axis,
                    const Deadline& deadline);

// A legal arrangement, with every item slid toward the start of the axis as far as it goes.
// At the deadline it stays as it is.
Arrangement slid(const Problem& problem, Arrangement arrangement, Axis axis,
                 const Deadline& deadline);

}  // namespace eblow::osp
