#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "osp/job/match/pattern.hpp"
#include "osp/job/periodic/block_grid.hpp"

namespace eblow::osp::layout::periodic {

// One way in which a character lies on a framing.
struct Imprint {
  Filling filling{};  // its first column and row are not empty
  std::int32_t pattern = 0;
  Point offset{};  // of the pattern's corner, when the filling starts at site (0, 0)
};

// Of the patterns that consist of parts of the motif alone; the largest first.
std::vector<Imprint> imprints_of(const Framing& framing, std::span<const Pattern> patterns);

struct BlockCover {
  struct Use {
    std::size_t imprint;
    Point site;
  };
  std::vector<Use> uses{};
  std::vector<Spot> left{};  // for shaped shots
  std::int64_t shots = 0;
};

// Puts each imprint, in their order, wherever it still lies wholly on the filling.
BlockCover cover_block(const Framing& framing, const Filling& filling,
                       std::span<const Imprint> imprints, Coord max_shot);

}  // namespace eblow::osp::layout::periodic
