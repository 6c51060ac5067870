#pragma once

#include "osp/design/learn/groups.hpp"

// A wafer repeats its die, so a character that the die uses once is worth making where the stencil
// has room. A *window* is such a character: whatever lies in one aperture. Windows are proposed
// only from clips that stand for nothing but their own equal tiles.
namespace eblow::osp::design {

// Windows over whole shots of the present job, where those lie densest.
Proposals propose_busy_windows(const Grouping& grouping);

// Windows that tile the layer, and would pay for their area. With room for all, they are the job.
Proposals propose_window_grid(const Grouping& grouping);

}  // namespace eblow::osp::design
