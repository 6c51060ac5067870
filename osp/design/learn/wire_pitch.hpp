#pragma once

#include "osp/design/learn/sample.hpp"

namespace eblow::osp::design {

// How long bundles should be along each axis: the most whole routing pitches that fit the reach, or
// the reach where the wires' ends show no pitch.
Point choose_bundle_lengths(const Sample& sample, Coord reach);

}  // namespace eblow::osp::design
