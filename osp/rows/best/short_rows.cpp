#include "osp/rows/best/short_rows.hpp"

#include <tbb/parallel_for_each.h>

#include <deque>

#include "osp/rows/best/finishing.hpp"
#include "osp/rows/best/side_search.hpp"

namespace eblow::osp::rows {
namespace {

// Below it, row patterns have too little left to gain for their time.
constexpr double kWideGapPercent = 0.8;
// Generation goes on if the probe closes this share of the gap, or if the gap is very wide.
constexpr double kPromisingShare = 0.02;
constexpr double kVeryWideGapPercent = 2.5;

// In passes.
constexpr double kProbingWork = 0.4;
constexpr double kGeneratingWork = 5;
constexpr double kDivingWork = 1.5;
constexpr double kPolishingWork = 0.7;
constexpr int kTurnsPerPass = 3;

}  // namespace

bool ShortRows::round_patterns(double work) {
  if (!has_wide_gap() || !PatternSearch::suits(search_, frame_)) return false;
  if (!patterns_) patterns_.emplace(search_, frame_, relaxation_);
  is_solved_ = is_solved_ || solve_patterns(work);
  const Shots before = search_.best_shots();
  for (int turn = 0; is_solved_ && turn < kTurnsPerPass && has_wide_gap(); ++turn) {
    round_side_by_side(turn % 2 == 0, work);
  }
  return search_.best_shots() < before;
}

// Roundings end in plans of very different worth, so each replica has its own.
void ShortRows::round_side_by_side(bool may_sample, double work) {
  search_.enter_phase("patterns");
  std::deque<SideSearch> sides;
  for (int replica = 0; replica < search_.options().replicas; ++replica) {
    sides.emplace_back(search_, 1);
  }
  tbb::parallel_for_each(sides, [&](SideSearch& side) {
    Search& search = side.search();
    std::optional<StencilRows> rows =
        may_sample ? patterns_->sample(search.random()) : std::nullopt;
    if (!rows) {
      rows = refine(search, PatternSearch(*patterns_).dive(search, kDivingWork * work),
                    relaxation_.prices);
    }
    anneal(search, *rows, relaxation_, kPolishingWork * work);
  });
  for (const SideSearch& side : sides) side.report_to(search_);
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
