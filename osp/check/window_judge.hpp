#pragma once

#include <vector>

#include "osp/check/finished_job.hpp"
#include "osp/check/shot_rules.hpp"
#include "osp/check/wanted_layer.hpp"

namespace eblow::osp::layout::check {

// Of the shots whose centres one window holds, and of the area within it.
struct WindowVerdict {
  Findings findings{};
  double deviation = 0;
  bool has_looked_afar = false;  // so it may not hold for another window with the same shapes
  // The doubled centres of the shots.
  std::vector<Point> character_shots{};
  std::vector<Point> shaped_shots{};
  std::vector<Point> slivers{};
};

// Judges the shots of one window. It keeps references to the layer and the cells.
class WindowJudge {
 public:
  // A max_shot of 0 leaves the shots' size unjudged. `is_unknown` tells for each cell whether the
  // stencil lacks it.
  WindowJudge(const WantedLayer& wanted, const GridWriter& writer,
              const std::vector<CharacterCell>& cells, std::vector<bool> is_unknown);

  // How far beyond a window the layout matters.
  Coord drawn_halo() const;

  // The shots are all that come within `span` + 1 of the window. Poor cuts are sought up to that
  // size. `twin` leads to another window that is said to be equal, and is judged too if it is not.
  WindowVerdict judge(const Rect& window, FoundShots shots, Coord span, Point twin = {}) const;

 private:
  void judge_shots(const Rect& window, const FoundShots& shots, WindowVerdict& verdict) const;
  ExposedPieces take_apart(FoundShots shots, const Rect& zone) const;

  const WantedLayer& wanted_;
  GridWriter writer_;
  const std::vector<CharacterCell>& cells_;
  std::vector<bool> is_unknown_;
  std::vector<Shapes> pieces_;  // of each cell
};

}  // namespace eblow::osp::layout::check
