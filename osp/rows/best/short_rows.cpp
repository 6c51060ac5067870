#include "osp/rows/best/short_rows.hpp"

#include "osp/rows/best/choose_and_pack.hpp"

namespace eblow::osp::rows {
namespace {

constexpr double kWideGapPercent = 0.8;
// Generation goes on if the probe closes this share of the gap, or if the gap is very wide.
constexpr double kPromisingShare = 0.02;
constexpr double kVeryWideGapPercent = 2.5;

// In passes.
constexpr double kProbingWork = 0.4;
constexpr double kGeneratingWork = 5;
constexpr double kDivingWork = 1.5;
constexpr double kPolishingWork = 0.5;
constexpr int kDivesPerPass = 2;

}  // namespace

void ShortRows::improve(double work) {
  if (!has_wide_gap() || !PatternSearch::suits(search_, frame_)) return;
  if (!patterns_) patterns_.emplace(search_, frame_, relaxation_);
  is_solved_ = is_solved_ || solve_patterns(work);
  for (int dive = 0; is_solved_ && dive < kDivesPerPass && has_wide_gap(); ++dive) {
    const StencilRows rows = finish_rows(
        search_, PatternSearch(*patterns_).dive(kDivingWork * work), relaxation_.prices);
    swap_in_rows(search_, rows, relaxation_, Start::cold, kPolishingWork * work);
  }
}

bool ShortRows::has_wide_gap() const {
  return !search_.should_stop() && gap_to(search_.lower_bound()) > kWideGapPercent;
}

bool ShortRows::solve_patterns(double work) {
  const Shots bound_before = search_.lower_bound();
  if (patterns_->raise_bound(kProbingWork * work)) return true;
  const bool is_promising =
      gap_to(bound_before) > kVeryWideGapPercent ||
      gap_to(search_.lower_bound()) < (1 - kPromisingShare) * gap_to(bound_before);
  return is_promising && patterns_->raise_bound(kGeneratingWork * work);
}

}  // namespace eblow::osp::rows
