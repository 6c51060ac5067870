#pragma once

#include <vector>

#include "osp/design/learn/candidate.hpp"
#include "osp/design/learn/stencil_space.hpp"
#include "osp/job/layer_work.hpp"

namespace eblow::osp::design {

struct AreaCharacters {
  std::vector<Candidate> candidates{};
  std::vector<double> region_shots{};           // of the areas that they write, with all of them
  std::vector<std::vector<bool>> is_written{};  // for each layer, of each form of its survey
};

// The characters that pay for their room on the layers' periodic areas: one for each filling of a
// block, and smaller blocks where the fillings are too many. Each saves what it adds to those that
// write more.
AreaCharacters choose_area_characters(const std::vector<LayerWork>& layers,
                                      const StencilSpace& space, const Poll& poll);

}  // namespace eblow::osp::design
