#pragma once

#include <vector>

#include "osp/rows/best/balancing.hpp"
#include "osp/rows/pack/row_annealing.hpp"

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

 private:
  double packing_share() const;
  void choose(double work);
  bool pack_best_choice(double work);
  void correct_reserve(const Selection& selection, const StencilRows& rows);

  Search& search_;
  RowFrame frame_;
  const Relaxation& relaxation_;
  Balancer balancer_;
  double reserve_;  // in ticks
};

// Anneals the rows while marginal items come and go, and offers what that finds.
void swap_in_rows(Search& search, const StencilRows& rows, const Relaxation& relaxation,
                  Start start, double work);

// Makes the rows fit, fills the room that is left, offers the plan, and returns its rows.
StencilRows finish_rows(Search& search, StencilRows rows, const Prices& prices);

}  // namespace eblow::osp::rows
