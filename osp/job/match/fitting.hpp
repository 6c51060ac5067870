#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "osp/fracture/rect_cutter.hpp"
#include "osp/job/match/locating.hpp"

namespace eblow::osp::layout {

// Character shots that lie exactly on a set of figures, and what each takes of it.
struct Fits {
  struct Part {
    std::uint32_t bar;
    Rect rect;
  };
  struct Fit {
    CharacterShot shot;
    float worth = 0;  // the shots that its area would take, if no cut cost any
    float surcharge = 0;
    std::uint32_t first_whole = 0;
    std::uint32_t whole_count = 0;
    std::uint32_t first_part = 0;
    std::uint32_t part_count = 0;
  };

  // Bars, and pieces counted on from them.
  std::span<const std::uint32_t> wholes_of(const Fit& fit) const {
    return {wholes.data() + fit.first_whole, fit.whole_count};
  }
  std::span<const Part> parts_of(const Fit& fit) const {
    return {parts.data() + fit.first_part, fit.part_count};
  }

  std::vector<Fit> list{};
  std::vector<std::uint32_t> wholes{};
  std::vector<Part> parts{};
};

// The places where a pattern lies on the figures and may save a shot: bottom up, in batches.
std::vector<Fits> fit_patterns(const Figures& figures, std::span<const float> bar_shots,
                               std::span<const Pattern> patterns, Coord reach,
                               const RectCutter& cutter, const Poll& poll);

}  // namespace eblow::osp::layout
