#pragma once

#include <vector>

#include "osp/design/learn/sample_job.hpp"

namespace eblow::osp::design {

// The plain rectangles that pay for their area as characters, on the wires, rails and plates that a
// job leaves. They are taken greedily, each for what it adds to those before it. `sizes` are those
// that the stencil has already.
std::vector<Candidate> choose_rect_characters(const Sample& sample, const SampleJob& job,
                                              const StencilSpace& space, const ShotPrices& prices,
                                              Point bundle_lengths, std::vector<Point> sizes);

}  // namespace eblow::osp::design
