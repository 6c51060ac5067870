#pragma once

#include <optional>

#include "osp/rows/patterns/pattern_search.hpp"

namespace eblow::osp::rows {

// Where rows are short and the flow leaves a wide gap, the pattern LP raises the bound, and may
// then give a better plan. With many shapes it is slow, so it gets only a probe until it shows
// promise.
class ShortRows {
 public:
  // Keeps references to all three.
  ShortRows(Search& search, const RowFrame& frame, const Relaxation& relaxation)
      : search_(search), frame_(frame), relaxation_(relaxation) {}

  // `work` is that of one pass of the search. Returns whether the plan is now a better one.
  bool round_patterns(double work);

 private:
  double gap_to(Shots bound) const { return gap_percent(search_.best_shots(), bound); }
  bool has_wide_gap() const;
  bool solve_patterns(double work);
  void round_side_by_side(bool may_sample, double work);

  Search& search_;
  const RowFrame& frame_;
  const Relaxation& relaxation_;
  std::optional<PatternSearch> patterns_;
  bool is_solved_ = false;
};

}  // namespace eblow::osp::rows
