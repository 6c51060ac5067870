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

Field left_over(const Field& field, const CoverProblem& problem, const Packing& packing) {
  Field rest;
  for (std::size_t element = 0; element < problem.elements.size(); ++element) {
    if (!packing.is_left(element)) continue;
    const Rect& box = problem.boxes[element];
    if (element >= problem.first_piece) {
      rest.pieces.push_back(field.pieces[element - problem.first_piece]);
    } else {
      rest.bars.push_back(box);
    }
  }
  return rest;
}

Cover cover_field(const Field& field, const Alphabet& alphabet, const Poll& poll) {
  std::vector<Point> solids;
  std::vector<std::int32_t> solid_glyphs;
  for (std::int32_t glyph = 0; glyph < std::ssize(alphabet.glyphs); ++glyph) {
    if (!alphabet.glyphs[glyph].is_solid()) continue;
    solids.push_back(alphabet.glyphs[glyph].size);
    solid_glyphs.push_back(glyph);
  }
  RectCutter cutter(alphabet.optics.max_shot, std::move(solids));

  Cover cover;
  Field rest = field;
  if (!alphabet.glyphs.empty())
    rest.bars = set_rails_apart(field.bars, alphabet.optics.reach, cutter);
  for (int round = 0; round < kMatchingRounds && !alphabet.glyphs.empty(); ++round) {
    poll();
    const CoverProblem problem =
        pose_cover_problem(rest, alphabet.glyphs, alphabet.optics.reach, cutter);
    Packing packing(problem, alphabet.glyphs.size(), alphabet.optics.reach);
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
    for (const std::uint32_t match : chosen) cover.stamps.push_back(problem.matches[match].stamp);
    rest = left_over(rest, problem, packing);
    rest.bars = cut_into_bars(rest.bars, cutter);
    if (chosen.empty()) break;
  }

  cover.shaped.pieces = std::move(rest.pieces);
  for (const Rect& bar : rest.bars) {
    cutter.cut(bar, [&](const Rect& shot, int solid) {
      if (solid == RectCutter::kShaped) {
        cover.shaped.bars.push_back(shot);
      } else {
        cover.stamps.push_back({shot.low, solid_glyphs[solid]});
      }
    });
  }
  return cover;
}

}  // namespace eblow::osp::layout
