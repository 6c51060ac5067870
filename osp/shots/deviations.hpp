#pragma once

#include <vector>

#include "osp/model/shot_options.hpp"
#include "osp/shots/doses.hpp"

namespace eblow::osp::shots {

struct Deviations {
  ShotSummary::Deviation largest_error{};
  std::vector<ShotSummary::Deviation> uneven_characters{};  // the worst ten, each at its worst
};

// What the doses leave, with every shot at the dose of its class.
Deviations find_deviations(const Route& route, const Rasteriser& rasteriser,
                           Backscatter backscatter, const Doses& doses);

}  // namespace eblow::osp::shots
