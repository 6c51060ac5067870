#pragma once

#include <vector>

#include "osp/rows/balancing.hpp"
#include "osp/rows/stencil_rows.hpp"

namespace eblow::osp::rows {

// Takes turns between choosing items that balance the regions, and packing that choice into rows.
// Real rows need a little more than the least length that the flow allows. The choice leaves that
// much in reserve, and each packing corrects the estimate.
class ChooseAndPack {
 public:
  // Keeps references to the search and the relaxation.
  ChooseAndPack(Search& search, const RowFrame& frame, const Relaxation& relaxation,
                const std::vector<Item>& start, double reserve);

  // Offers what it finds. `work` is in units of about a microsecond.
  void take_turn(double work);

  // How much of the search's gap is due to the reserve, from 0 to 1.
  double packing_share() const;

 private:
  bool pack(const Selection& selection, double steps);

  Search& search_;
  RowFrame frame_;
  const Relaxation& relaxation_;
  Balancer balancer_;
  double reserve_;  // in ticks
};

// Makes the rows fit, fills the room that is left, and offers the plan.
void finish_rows(Search& search, StencilRows rows, const Prices& prices);

}  // namespace eblow::osp::rows
