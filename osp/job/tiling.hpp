#pragma once

#include <optional>
#include <vector>

#include "osp/job/shot_list.hpp"
#include "osp/layout/layer_view.hpp"

namespace eblow::osp::layout {

// How far beyond its window the shots of a tile depend on the layout.
constexpr Coord halo_for(Coord reach) { return 3 * reach + 2; }

// Tiles of equal content and surroundings. They are worked out once, and are one cell of the job.
struct TileKind {
  std::vector<Coord> tiles{};
  double weight = 0;  // of one
};

struct Tiling {
  TileGrid grid{};
  std::vector<TileKind> kinds{};  // by their first tiles; an empty tile has none

  // With each kind counted once.
  double weight() const;
};

// Tiles are as large as memory likes them, and follow the step of a large array. They depend on
// neither the machine nor the threads. Takes no time to speak of, whatever the view stands for,
// and throws InputError if that is past a limit.
Tiling plan_tiling(const LayerView& view, Coord reach, std::optional<Coord> wanted_side = {});

}  // namespace eblow::osp::layout
