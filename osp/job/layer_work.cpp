#include "osp/job/layer_work.hpp"

#include <fmt/core.h>

#include <utility>

#include "lp/support/input_error.hpp"
#include "osp/layout/job_limits.hpp"

namespace eblow::osp::layout {
namespace {

GridWriter writer_on(const Library& library, const Writer& writer) {
  const GridWriter on_grid = writer.on_grid(library.unit);
  const std::string unit = osp::to_string(library.unit);
  if (on_grid.max_shot < 1 || on_grid.reach < 1) {
    throw InputError({library.file},
                     fmt::format("the largest {} is smaller than the database unit of {} um",
                                 on_grid.reach < 1 ? "pattern" : "shot", unit),
                     "give --max-shot, --aperture and --margin in um");
  }
  if (on_grid.reach > kApertureSteps) {
    throw InputError(
        {library.file},
        fmt::format("the aperture is more than the limit of {} database units of {} um",
                    kApertureSteps, unit),
        "give --aperture in um, or save the layout with a coarser unit");
  }
  return on_grid;
}

void check_32_bits(const LayerView& view) {
  const Rect extent = view.extent();
  if (extent.is_empty()) return;
  if (std::in_range<std::int32_t>(std::min(extent.low.x, extent.low.y)) &&
      std::in_range<std::int32_t>(std::max(extent.high.x, extent.high.y))) {
    return;
  }
  throw InputError({view.chip().library.file},
                   fmt::format("layer {} reaches beyond the limit of 2^31 database units from the "
                               "origin, which is all that a job can hold",
                               to_string(view.layer())),
                   "check its arrays and magnifications, or save it with a coarser unit");
}

}  // namespace

LayerWork::LayerWork(LayerView layer, const Writer& given_writer, std::optional<Length> tile)
    : machine(given_writer),
      writer(writer_on(layer.chip().library, machine)),
      view(std::move(layer)),
      regions(view.die().is_empty() ? Rect{{}, {}} : view.die(), machine.regions()) {
  check_32_bits(view);
  tiling = plan_tiling(view, writer.reach, tile ? std::optional(*tile / unit()) : std::nullopt);
}

double weight_of(const std::vector<LayerWork>& layers) {
  double weight = 0;
  for (const LayerWork& work : layers) weight += work.tiling.weight();
  return weight;
}

}  // namespace eblow::osp::layout
