#pragma once

#include "lp/model.hpp"
#include "osp/rows/core/row_frame.hpp"
#include "osp/rows/flow/level_bands.hpp"

namespace eblow::osp::rows {

// The flow LP's rows, and an item's entries in them. In order: one row for each region, the length,
// the count, then each band's demands.
class FlowRows {
 public:
  FlowRows(const Problem& problem, const RowFrame& frame, const LevelBands& bands)
      : problem_(&problem), bands_(bands), unit_(frame.capacity.to_double() / frame.most_per_row) {}

  const Problem& problem() const { return *problem_; }
  const LevelBands& bands() const { return bands_; }
  // About one item's width, so that coefficients are near 1.
  double unit() const { return unit_; }
  double scale(Demand demand) const { return demand == Demand::volume ? 1 / unit_ : 1; }

  lp::Row length() const { return static_cast<lp::Row>(problem_->region_count()); }
  lp::Row count() const { return lp::Row{index(length()) + 1}; }
  lp::Row demand(Demand kind, int band) const {
    return lp::Row{index(count()) + 1 + band * static_cast<int>(kDemands.size()) + index(kind)};
  }

  // Calls visit(row, value). A row may come twice.
  template <typename Visit>
  void for_each_entry(Item item, const Visit& visit) const {
    int region = 0;
    for (const Shots saved : problem_->savings(item)) visit(lp::Row{region++}, saved.to_double());
    const FlowItem flow = bands_.flow_item(problem_->box(item));
    visit(length(), flow.base_length / unit_);
    visit(count(), 1.0);
    for (const DemandStep& step : flow.steps()) {
      visit(demand(step.demand, step.band), step.amount * scale(step.demand));
    }
  }

 private:
  const Problem* problem_;
  LevelBands bands_;
  double unit_;
};

}  // namespace eblow::osp::rows
