#pragma once

#include <vector>

#include "osp/rows/flow/level_profile.hpp"
#include "osp/rows/flow/relaxation.hpp"

namespace eblow::osp::rows {

// A choice among the core's items.
struct Selection {
  double length = 0;  // the least total length of its rows
  Shots shots{};
  std::vector<bool> chosen{};
};

// Selections of which none is both shorter and better than another.
class Front {
 public:
  // The one with fewest shots among those no longer than this, or null.
  const Selection* best_within(double length) const;
  bool admits(double length, Shots shots) const;
  void add(const Selection& selection);
  const std::vector<Selection>& selections() const { return selections_; }

 private:
  std::vector<Selection> selections_;  // by rising length and falling shots
};

// Chooses the items without placing them, so that the regions come out even.
//
// Swapping two items shifts each region by far more than the gap that is left, so plain annealing
// freezes long before it reaches the items that the LP prefers. Here imbalance is charged only in
// part: the search stays among those items and still moves, and it keeps every selection that it
// passes which is good by the true measure.
class Balancer {
 public:
  Balancer(const Problem& problem, const RowFrame& frame, const Relaxation& relaxation);

  // `items` agree with the relaxation outside its core.
  void start_from(const std::vector<Item>& items);
  // Looks for selections of about this length: from the start if that is new, and else from the
  // best one known.
  void improve(Search& search, double length, double steps);

  const Front& front() const { return front_; }
  std::vector<Item> items(const Selection& selection) const;

 private:
  class Replica;
  struct CoreItem {
    Item item{};
    FlowItem flow{};
    double length = 0;  // what it adds near the LP's optimum
    double profit = 0;  // at the LP's prices
  };

  double temperature() const;

  const Problem& problem_;
  RowFrame frame_;
  const Relaxation& relaxation_;
  std::vector<Item> always_;
  LevelProfile profile_of_always_;
  std::vector<CoreItem> core_;
  std::vector<bool> start_;
  bool start_is_new_ = false;
  Front front_;
};

}  // namespace eblow::osp::rows
