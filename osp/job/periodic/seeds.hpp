#pragma once

#include <vector>

#include "osp/job/periodic/elements.hpp"
#include "osp/job/periodic/lattice.hpp"

namespace eblow::osp::layout::periodic {

// A lattice, and the elements of one of its sites: the *motif*.
struct Seed {
  Lattice lattice{};
  std::vector<Element> motif{};

  Rect box() const;
};

// The lattices on which all that lies around a point repeats, the finest first. The window of the
// sighting should hold two periods to each side of the point.
std::vector<Seed> find_seeds(const Sighting& sighting, Point point, Coord reach);

}  // namespace eblow::osp::layout::periodic
