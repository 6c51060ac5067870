#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "osp/job/match/sighting.hpp"

namespace eblow::osp::layout {

// Stamps that lie exactly on a field, and what each takes of it.
struct Fits {
  struct Part {
    std::uint32_t bar;
    Rect rect;
  };
  struct Fit {
    Stamp stamp;
    float worth = 0;  // the shots that its area would take, if no cut cost any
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

// The places where a glyph lies on the field and may save a shot: bottom up, in batches.
std::vector<Fits> fit_glyphs(const Field& field, std::span<const float> bar_shots,
                             std::span<const Glyph> glyphs, Coord reach);

}  // namespace eblow::osp::layout
