#pragma once

#include <optional>
#include <vector>

#include "osp/job/periodic/block_cover.hpp"
#include "osp/job/shot_list.hpp"
#include "osp/model/control.hpp"

namespace eblow::osp::layout::periodic {

// How one stencil writes the areas of one form.
struct FormPlan {
  std::size_t framing = 0;
  BlockGrid grid{};
  std::vector<ShotList> shots{};  // of each filling, for a block that starts at site (0, 0)
};

// Tries each framing with the sizes of block that the stencil's characters suggest, and counts the
// shots. Absent if the matcher is likely to do better.
std::optional<FormPlan> plan_form(const std::vector<Framing>& framings,
                                  const StencilPatterns& on_stencil, const Poll& poll);

ShotList shaped_shots(const Figures& figures, const GridWriter& writer);

// Whether a block holds so much that the matcher would drown in shifted copies of it. It is then
// written by counting even where it takes several shots.
bool is_fine(const Framing& framing, Point block_size);

// Some of the positions from 0 to `count` - 1, evenly spread, each with how many it stands for.
// The first `exact` stand for themselves.
std::vector<std::pair<std::size_t, double>> spread_over(std::size_t count, std::size_t exact,
                                                        std::size_t others);

}  // namespace eblow::osp::layout::periodic
