#pragma once

#include <vector>

#include "osp/check/finished_job.hpp"
#include "osp/check/wanted_layer.hpp"

namespace eblow::osp::layout::check {

// Windows in which both the job and the layout are equal.
struct EqualTiles {
  Rect first{};
  std::vector<Point> shifts{};  // from the first to each, itself included
};

struct CheckTiling {
  std::vector<EqualTiles> kinds{};
  Coord span = 0;  // their shots are equal up to one more than this beyond them
};

// Covers the job and the layer with tiles that follow the job's own repetition. The span is at most
// `max_shot`.
CheckTiling find_equal_tiles(const FinishedJob& job, const WantedLayer& wanted, Coord max_shot,
                             Coord drawn_halo, const Poll& poll);

}  // namespace eblow::osp::layout::check
