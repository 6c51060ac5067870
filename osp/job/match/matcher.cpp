#include "osp/job/match/matcher.hpp"

#include "osp/fracture/bars.hpp"
#include "osp/fracture/recutting.hpp"
#include "osp/job/match/soft_cover.hpp"

namespace eblow::osp::layout {
namespace {

// Twice as many of either save under half a percent of the shots on the public chips.
constexpr int kSoftSteps = 24;
constexpr int kImprovingPasses = 4;
// Each pass charges once more for a sliver that is still there. So one is kept only where avoiding
// it would take some dozens of shots.
constexpr int kSliverPasses = 3;
// What is left has new edges, where the cuts were, and so gives new places to try.
constexpr int kMatchingRounds = 2;

void choose_matches(const CoverProblem& problem, Packing& packing, const Poll& poll) {
  SoftCover soft(problem);
  for (int step = 1; step <= kSoftSteps; ++step) {
    poll();
    soft.step(packing.charges(), static_cast<double>(step) / kSoftSteps);
  }
  packing.fill_greedily(soft.shares());
  for (int pass = 0; pass < kImprovingPasses; ++pass) {
    packing.improve(pass, poll);
  }
}

Figures cut_left_over(const Figures& figures, const CoverProblem& problem, const Packing& packing,
                      RectCutter& cutter) {
  Figures rest = left_over(figures, problem, packing);
  rest.bars = recut_around_slivers(cut_into_bars(rest.bars, cutter), cutter);
  return rest;
}

// Only cutting tells which rests are slivers. The matches beside each are then charged for it, and
// its surroundings are covered anew.
Figures avoid_slivers(const Figures& figures, const CoverProblem& problem, Packing& packing,
                      RectCutter& cutter, const Poll& poll) {
  Figures rest = cut_left_over(figures, problem, packing, cutter);
  for (int pass = 0; pass < kSliverPasses; ++pass) {
    poll();
    bool has_changed = false;
    for (const Rect& bar : rest.bars) {
      if (cutter.leaves_slivers(bar)) has_changed |= packing.charge_for_sliver(bar);
    }
    if (!has_changed) break;
    rest = cut_left_over(figures, problem, packing, cutter);
  }
  return rest;
}

}  // namespace

Figures left_over(const Figures& figures, const CoverProblem& problem, const Packing& packing) {
  Figures rest;
  for (std::size_t element = 0; element < problem.elements.size(); ++element) {
    if (!packing.is_left(element)) continue;
    const Rect& box = problem.boxes[element];
    if (element >= problem.first_piece) {
      rest.pieces.push_back(figures.pieces[element - problem.first_piece]);
    } else {
      rest.bars.push_back(box);
    }
  }
  return rest;
}

Cover cover_figures(const Figures& figures, const StencilPatterns& on_stencil, const Poll& poll) {
  const auto& [writer, patterns] = on_stencil;
  std::vector<Point> rect_characters;
  std::vector<std::int32_t> rect_patterns;
  for (std::int32_t pattern = 0; pattern < std::ssize(patterns); ++pattern) {
    if (!patterns[pattern].is_rectangle()) continue;
    rect_characters.push_back(patterns[pattern].size);
    rect_patterns.push_back(pattern);
  }
  RectCutter cutter(writer, std::move(rect_characters));

  Cover cover;
  Figures rest = figures;
  rest.bars = patterns.empty() ? recut_around_slivers(cut_into_bars(figures.bars, cutter), cutter)
                               : set_rails_apart(figures.bars, writer.reach, cutter);
  for (int round = 0; round < kMatchingRounds && !patterns.empty(); ++round) {
    poll();
    const CoverProblem problem = pose_cover_problem(rest, patterns, writer.reach, cutter, poll);
    Packing packing(problem, patterns.size(), writer.reach);
    choose_matches(problem, packing, poll);
    rest = avoid_slivers(rest, problem, packing, cutter, poll);
    const std::vector<std::uint32_t> chosen = packing.chosen();
    for (const std::uint32_t match : chosen)
      cover.character_shots.push_back(problem.matches[match].shot);
    if (chosen.empty()) break;
  }

  cover.shaped.pieces = std::move(rest.pieces);
  for (const Rect& bar : rest.bars) {
    cutter.cut(bar, [&](const Rect& shot, int character) {
      if (character == RectCutter::kShaped) {
        cover.shaped.bars.push_back(shot);
      } else {
        cover.character_shots.push_back({shot.low, rect_patterns[character]});
      }
    });
  }
  return cover;
}

}  // namespace eblow::osp::layout
