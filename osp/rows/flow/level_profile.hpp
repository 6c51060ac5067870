#pragma once

#include <array>
#include <vector>

#include "osp/rows/core/row_frame.hpp"
#include "osp/rows/flow/level_bands.hpp"

namespace eblow::osp::rows {

// The demands of a set of items, and the least total length of rows that they allow.
// See level_bands.hpp.
class LevelProfile {
 public:
  LevelProfile(const LevelBands& bands, const RowFrame& frame);

  // A negative weight takes the item out again. O(1).
  void add(const FlowItem& item, double weight = 1) {
    count_ += weight;
    base_length_ += weight * item.base_length;
    for (const DemandStep& step : item.steps()) {
      bands_[step.band].steps[index(step.demand)] += weight * step.amount;
    }
  }

  void set_row_count(int row_count) { row_count_ = row_count; }

  double count() const { return count_; }
  double base_length() const { return base_length_; }
  // By how much the demand in this band exceeds that in the band above.
  double step(Demand demand, int band) const { return bands_[band].steps[index(demand)]; }

  // In ticks. O(bands).
  double least_length() const;
  // What climbing through each band adds to that.
  std::vector<double> climbing_lengths() const;

 private:
  struct Band {
    std::array<double, kDemands.size()> steps{};
    double height = 0;
    double climbs_per_volume = 0;
  };

  template <typename Visit>
  double sweep_down(const Visit& visit) const;

  std::vector<Band> bands_;
  double row_count_;
  double count_ = 0;
  double base_length_ = 0;
};

// The profile of these items.
LevelProfile profile_of(const Problem& problem, const RowFrame& frame, const LevelBands& bands,
                        std::span<const Item> items);

}  // namespace eblow::osp::rows
