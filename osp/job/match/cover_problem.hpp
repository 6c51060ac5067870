#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "osp/fracture/rect_cutter.hpp"
#include "osp/job/match/locating.hpp"

namespace eblow::osp::layout {

// Writing a set of figures as a set-packing problem. Its elements are the pieces, and the bars,
// which are divided wherever a match begins or ends within them. Matches that share no element do
// not overlap.
struct CoverProblem {
  struct Element {
    float shots = 0;   // that it takes if it is left to shaped shots and rectangle characters
    float worth = 0;   // its share of the shots of its whole bar
    float rebate = 0;  // of those, if the element before it is left too: they lie in one bar
  };
  struct Match {
    CharacterShot shot{};
    std::uint32_t first = 0;  // of its members
    std::uint32_t size = 0;
    float worth = 0;      // the shots that its area would take, if no cut cost any
    float surcharge = 0;  // in shots, for the harm that its cuts do
  };

  std::span<const std::uint32_t> members_of(const Match& match) const {
    return {members.data() + match.first, match.size};
  }

  std::vector<Element> elements{};
  Rects boxes{};                 // of the elements
  std::size_t first_piece = 0;   // the elements from here on are the figures' pieces, in order
  std::vector<Match> matches{};  // bottom up; each lies exactly on the figures
  std::vector<std::uint32_t> members{};
};

CoverProblem pose_cover_problem(const Figures& figures, std::span<const Pattern> patterns,
                                Coord reach, RectCutter& cutter, const Poll& poll);

}  // namespace eblow::osp::layout
