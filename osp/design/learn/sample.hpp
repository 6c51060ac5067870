#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "osp/design/learn/candidate.hpp"
#include "osp/design/learn/stencil_space.hpp"
#include "osp/job/layer_work.hpp"
#include "osp/job/match/matcher.hpp"

namespace eblow::osp::design {

// A stretch of one merged layer, on the space's grid. Only its core counts. The rim around that
// is there so that what lies across the core's border is whole.
struct Clip {
  Figures figures{};
  Point core{};      // reaches from (0, 0) to here
  double count = 1;  // of such stretches, that it stands for

  bool counts(Point point) const {
    return point.x >= 0 && point.y >= 0 && point.x < core.x && point.y < core.y;
  }
  // The regions in which a point of it lies, each with its share. None for a point of the rim.
  std::vector<std::pair<std::size_t, double>> regions_at(Point point) const;

  const LayerWork* work = nullptr;
  const TileKind* kind = nullptr;
  Point origin{};   // within its tile, on the layout's grid
  Coord scale = 1;  // steps of the space in one of the layout
};

struct Sample {
  std::vector<Clip> clips{};
  double weight = 0;

  // Periodic areas are solved by counting, and are in no clip: their characters, and their shots
  // with those, in each region.
  std::vector<Candidate> periodic_characters{};
  std::vector<double> periodic_shots{};
};

// All of the layers if they weigh at most `weight`, and else clips of about that weight from all
// over them. It keeps pointers to the layers.
Sample take_sample(const std::vector<LayerWork>& layers, const StencilSpace& space, double weight,
                   std::uint64_t seed, const Poll& poll);

// From a layout's grid to one that is so many times finer.
Figures refined(const Figures& figures, Coord scale, const GridWriter& writer);

}  // namespace eblow::osp::design
