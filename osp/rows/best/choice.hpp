#pragma once

#include <vector>

#include "osp/rows/best/balancing.hpp"
#include "osp/rows/core/stencil_rows.hpp"
#include "osp/rows/flow/dive.hpp"

namespace eblow::osp::rows {

// Chooses items without placing them, and then packs that choice into rows. Real rows need a little
// more than the least length that the flow allows. The choice leaves that much in reserve, and each
// packing corrects the estimate. `work` is in units of about a microsecond.
class Choice {
 public:
  // Keeps references to the search and the relaxation. `reserve` is in ticks.
  Choice(Search& search, const RowFrame& frame, const Relaxation& relaxation, double reserve);

  // Choosing and packing get work by their parts in the gap.
  double packing_share() const;

  void dive();
  void balance(double work);
  // Packs the best choice within the reserve, refines its rows, and offers them. If they overflow,
  // the reserve grows and a shorter choice is tried, up to `attempts` in all.
  void pack_and_refine(double work, int attempts);

 private:
  double length() const { return frame_.total_capacity() - reserve_; }
  void correct_reserve(const Selection& selection, const StencilRows& rows);

  Search& search_;
  RowFrame frame_;
  const Relaxation& relaxation_;
  Diver diver_;
  Balancer balancer_;
  double reserve_;
};

}  // namespace eblow::osp::rows
