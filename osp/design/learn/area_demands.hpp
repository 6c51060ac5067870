#pragma once

#include <map>
#include <vector>

#include "osp/design/learn/stencil_space.hpp"
#include "osp/job/layer_work.hpp"

namespace eblow::osp::design {

// How the spots of a block are dealt among several characters, where one would break a rule.
struct Dealing {
  Point stride{1, 1};                // from one column and row of a character to its next
  std::vector<int> group_of_part{};  // and one group of the motif's parts; -1 for shaped shots
  int groups = 0;

  // The spots of each character, none empty. Each is moved to start in column 0 and row 0.
  std::vector<periodic::Filling> deal(const periodic::Filling& block) const;
};

// The blocks of all areas of a layer that have one lattice and one motif.
struct AreaDemand {
  const LayerWork* work = nullptr;
  std::size_t layer = 0;
  const periodic::Framing* framing = nullptr;  // of one of them
  Dealing dealing{};
  std::vector<std::size_t> forms{};
  std::map<periodic::Filling, double> blocks{};  // how many have each filling
  std::vector<double> region_shares{};
};

// Cuts each periodic area into the largest blocks that obey the stencil's rules. It leaves out the
// areas that have no such blocks.
std::vector<AreaDemand> demands_of_areas(const std::vector<LayerWork>& layers,
                                         const StencilSpace& space, const Poll& poll);

// Whether the figures can be one character, in which a job then finds the same bars and pieces.
bool is_makeable(const Figures& figures, const GridWriter& writer);

}  // namespace eblow::osp::design
