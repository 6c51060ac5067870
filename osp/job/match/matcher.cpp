#include "osp/job/match/matcher.hpp"

#include "osp/fracture/bars.hpp"
#include "osp/job/match/soft_cover.hpp"

namespace eblow::osp::layout {
namespace {

constexpr int kSoftSteps = 24;
constexpr int kImprovingPasses = 4;
// What is left has new edges, where the cuts were, and so gives new places to try.
constexpr int kMatchingRounds = 2;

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
  std::vector<Point> rect_characters;
  std::vector<std::int32_t> rect_patterns;
  for (std::int32_t pattern = 0; pattern < std::ssize(on_stencil.patterns); ++pattern) {
    if (!on_stencil.patterns[pattern].is_rectangle()) continue;
    rect_characters.push_back(on_stencil.patterns[pattern].size);
    rect_patterns.push_back(pattern);
  }
  RectCutter cutter(on_stencil.writer.max_shot, std::move(rect_characters));

  Cover cover;
  Figures rest = figures;
  if (!on_stencil.patterns.empty())
    rest.bars = set_rails_apart(figures.bars, on_stencil.writer.reach, cutter);
  for (int round = 0; round < kMatchingRounds && !on_stencil.patterns.empty(); ++round) {
    poll();
    const CoverProblem problem =
        pose_cover_problem(rest, on_stencil.patterns, on_stencil.writer.reach, cutter);
    Packing packing(problem, on_stencil.patterns.size(), on_stencil.writer.reach);
    SoftCover soft(problem);
    for (int step = 1; step <= kSoftSteps; ++step) {
      poll();
      soft.step(packing.charges(), static_cast<double>(step) / kSoftSteps);
    }
    packing.fill_greedily(soft.shares());
    for (int pass = 0; pass < kImprovingPasses; ++pass) {
      poll();
      packing.improve(pass);
    }
    const std::vector<std::uint32_t> chosen = packing.chosen();
    for (const std::uint32_t match : chosen)
      cover.character_shots.push_back(problem.matches[match].shot);
    rest = left_over(rest, problem, packing);
    rest.bars = cut_into_bars(rest.bars, cutter);
    if (chosen.empty()) break;
  }

  cover.shaped.pieces = std::move(rest.pieces);
  for (const Rect& bar : rest.bars) {
    cutter.cut(bar, [&](const Rect& shot, int rect_character) {
      if (rect_character == RectCutter::kShaped) {
        cover.shaped.bars.push_back(shot);
      } else {
        cover.character_shots.push_back({shot.low, rect_patterns[rect_character]});
      }
    });
  }
  return cover;
}

}  // namespace eblow::osp::layout
