#pragma once

#include "lp/support/interrupt.hpp"
#include "osp/search/budget.hpp"

namespace eblow::osp::rows {

// On a large table each sort and each model takes a noticeable time, so this goes between them.
// The planner catches the exception, and keeps the best plan so far.
inline void abandon_if_interrupted(const Deadline& deadline) {
  if (deadline.is_interrupted()) throw Interrupted();
}

}  // namespace eblow::osp::rows
