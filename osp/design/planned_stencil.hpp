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

  void add(const Placement& placement, const Box& box, std::int64_t plain_shots,
           LayerPattern pattern);
  void keep_only(const std::vector<bool>& stays);
  Artwork artwork() const { return make_artwork(table, plan, &patterns); }
};

PlannedStencil empty_stencil(Size size, std::size_t regions, Length unit);

// Undoes count_jobs(), and sets the characters on a stencil that is no smaller.
PlannedStencil without_jobs(PlannedStencil planned, Size size);

// Gives each shot of the jobs to a line of the table, and checks the plan. The jobs were written
// with this stencil.
void count_jobs(PlannedStencil& planned, const std::vector<Tally>& tallies, const Stencil& stencil,
                const StencilSpace& space);

}  // namespace eblow::osp::design
