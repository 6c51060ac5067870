#pragma once

#include "osp/design/learn/groups.hpp"

namespace eblow::osp::design {

// Two small steps of an outline that lie close together force a sliver, however they are cut. A
// *cutout* is a tiny character that holds such a place with just its surroundings, and so serves
// whatever shape has the same steps.
Proposals propose_cutouts(const Grouping& grouping);

}  // namespace eblow::osp::design
