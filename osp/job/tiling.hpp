#pragma once

#include <functional>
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

// What is known of a job before its tiles are worked.
struct TileHints {
  // Appends what must be equal, beside the layout, for windows to have equal shots. It appends
  // nothing for a window without such shots.
  std::function<void(const Rect& window, std::vector<Coord>& signature)> sign{};
  Point step{};         // a pitch that is a multiple of this makes tiles equal; 0 for none
  Rect stepped_area{};  // where that holds
};

// Sorts the tiles anew, and takes another pitch where that spares much work.
Tiling replan_tiling(const LayerView& view, Coord reach, const Tiling& before, bool may_shrink,
                     const TileHints& hints);

}  // namespace eblow::osp::layout
