#pragma once

#include "lp/support/interrupt.hpp"
#include "osp/search/budget.hpp"

namespace eblow::osp::rows {

// On a large table each sort and each model takes a noticeable time, so this goes between them.
inline void abandon_if_interrupted(const Deadline& deadline) {
  if (deadline.is_interrupted()) throw Interrupted();
}

// Runs a job that may be abandoned.
template <typename Job>
void until_abandoned(const Job& job) {
  try {
    job();
  } catch (const Interrupted&) {
    // The search keeps what was offered to it, and knows of the interrupt.
  }
}

}  // namespace eblow::osp::rows
