#pragma once

#include <vector>

#include "osp/rows/flow/relaxation.hpp"

namespace eblow::osp::rows {

// Successive relaxation of the flow LP. The relaxation has fixed all items but those of its core,
// and one LP on these stays alive from dive to dive.
class Diver {
 public:
  Diver(const Problem& problem, const RowFrame& frame, const Relaxation& relaxation);

  // Fixes the clearest item and re-solves warm, until all are whole. Their least length then leaves
  // `reserve` ticks of the rows unused, if the core allows that.
  std::vector<Item> dive(const Search& search, double reserve);

 private:
  FlowLp flow_;
  std::vector<Item> last_choice_;
};

}  // namespace eblow::osp::rows
