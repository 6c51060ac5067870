#include "osp/layout/job_limits.hpp"

#include <fmt/core.h>

#include "lp/support/input_error.hpp"

namespace eblow::osp::layout {

void refuse_dense(const Library& library, Layer layer) {
  throw InputError({library.file},
                   fmt::format("layer {} has more than the limit of {:.0f} shapes and shots in one "
                               "small area",
                               to_string(layer), kWindowWeight),
                   "check --max-shot and --aperture, and look for arrays that lie on each other");
}

void refuse_heavy(const Library& library, Layer layer) {
  throw InputError({library.file},
                   fmt::format("layer {} needs more than the limit of {:.0f} shapes and shots, or "
                               "of {} tiles",
                               to_string(layer), kLayerWeight, kTiles),
                   "check --max-shot and the layout's arrays, or name a smaller cell with --top");
}

}  // namespace eblow::osp::layout
