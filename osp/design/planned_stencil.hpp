#pragma once

#include <string>
#include <vector>

#include "osp/design/learner.hpp"
#include "osp/job/tally.hpp"
#include "osp/model/options.hpp"
#include "osp/stencil/artwork.hpp"

namespace eblow::osp::design {

// A stencil as an ordinary table, plan and patterns. Line i, placement i and pattern i are one
// character. Once the jobs are counted, the table has a last line for the shaped shots.
struct PlannedStencil {
  Table table{};
  Plan plan{};
  PatternSet patterns{};

  Artwork artwork() const { return make_artwork(table, plan, &patterns); }
};

// Has the planner choose from the shortlist and place its choice. Its figures are not yet filled
// in.
PlannedStencil place_characters(const Shortlist& shortlist, const StencilSpace& space,
                                const DesignOptions& options, const Options& planning);

// What the stencil's layout must say for its reach to be known; mostly its boxes tell.
std::string stencil_note(const PlannedStencil& planned, const StencilSpace& space);

// Gives each shot of the jobs to a line of the table, and
// checks the plan. The jobs were written with this planned's stencil.
void count_jobs(PlannedStencil& planned, const std::vector<Tally>& tallies, const Stencil& stencil,
                const StencilSpace& space);

}  // namespace eblow::osp::design
