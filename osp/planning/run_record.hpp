#pragma once

#include <vector>

#include "osp/model/options.hpp"
#include "osp/search/search.hpp"

namespace eblow::osp::planning {

// What a run shows of its search: progress, checkpoints, and the checked result.
class RunRecord {
 public:
  // Keeps references to both.
  RunRecord(const Table& table, const Options& options) : table_(table), options_(options) {}

  void observe(const Search& search);
  // A failure names the items left off, or else all that are required.
  Result finish(const Search& search, const std::vector<Item>& left_off = {});

 private:
  void note_progress(const Search& search, double seconds);
  Plan checked_plan(const Search& search, PlanStatus status) const;

  const Table& table_;
  const Options& options_;
  std::vector<Progress> history_;
  double last_report_ = 0;
  double last_checkpoint_ = 0;
  Shots checkpoint_shots_ = kMaxRegionShots;
};

}  // namespace eblow::osp::planning
