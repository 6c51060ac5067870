#pragma once

#include "osp/design/learn/proposals.hpp"
#include "osp/design/learn/sample_job.hpp"

// Repeats that are found in the flat geometry, among the characters of a job and what they leave.
namespace eblow::osp::design {

struct Grouping {
  const Sample& sample;
  const SampleJob& job;
  const StencilSpace& space;
  const ShotPrices& prices;
  const std::vector<Point>& rect_characters;
  Point bundle_lengths;
  const Poll& poll;
};

// Groups that fit one aperture, and would pay for their area.
Proposals propose_groups(const Grouping& grouping);

// Groups of several apertures, such as cells that have lost their names, cut afresh where that
// takes fewer characters. Joining alone cannot make two of three.
Proposals propose_recuts(const Grouping& grouping);

}  // namespace eblow::osp::design
