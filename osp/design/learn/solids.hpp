#pragma once

#include <vector>

#include "osp/design/learn/parse.hpp"

namespace eblow::osp::design {

// The plain rectangles that pay for their area as characters, on the wires, rails and plates that a
// parse leaves. They are taken greedily, each for what it adds to those before it.
std::vector<Candidate> choose_solids(const Sample& sample, const Parse& parse,
                                     const Housing& housing, const Market& market);

std::vector<Point> sizes_of(const std::vector<Candidate>& solids);

}  // namespace eblow::osp::design
