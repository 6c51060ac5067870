#include "osp/job/layer_work.hpp"

#include <fmt/core.h>

#include <numeric>
#include <utility>

#include "lp/support/input_error.hpp"
#include "osp/job/kind_work.hpp"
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

// The shortest steps along the axes that the lattice has. Where one is too long for a tile, tiles
// are at least equal along the other axis.
Point steps_along_axes(const periodic::Lattice& lattice) {
  const auto& [a, b] = lattice;
  return {lattice.site_area() / std::gcd(a.y, b.y), lattice.site_area() / std::gcd(a.x, b.x)};
}

}  // namespace

LayerWork::LayerWork(LayerView layer, const Writer& given_writer, std::optional<Length> tile)
    : machine(given_writer),
      writer(writer_on(layer.chip().library, machine)),
      view(std::move(layer)),
      regions(view.die().is_empty() ? Rect{{}, {}} : view.die(), machine.regions()),
      has_given_tile(tile.has_value()) {
  check_32_bits(view);
  tiling = plan_tiling(view, writer.reach, tile ? std::optional(*tile / unit()) : std::nullopt);
}

void survey_layers(std::vector<LayerWork>& layers, const Poll& poll) {
  for (LayerWork& work : layers) {
    work.surveyed_tiling = work.tiling;
    work.survey = std::make_shared<periodic::Survey>(
        periodic::survey_layer(work.view, work.tiling, work.writer, poll));
  }
}

void settle_on_stencil(std::vector<LayerWork>& layers, const Stencil& stencil, const Poll& poll) {
  for (LayerWork& work : layers) {
    if (work.survey->areas.empty()) continue;
    work.tiling = work.surveyed_tiling;
    work.area_job.reset();
    const auto job = std::make_shared<periodic::AreaJob>(
        *work.survey, CharacterSet(stencil, work).on_stencil, poll);
    const std::optional<periodic::AreaJob::Rhythm> rhythm = job->rhythm();
    if (!rhythm) continue;
    const auto sign = [&](const Rect& window, std::vector<Coord>& signature) {
      poll();
      job->sign(window, signature);
    };
    work.tiling = replan_tiling(work.view, work.writer.reach, work.tiling, !work.has_given_tile,
                                {sign, steps_along_axes(rhythm->blocks), rhythm->bounds});
    work.area_job = job;
  }
}

double weight_of(const std::vector<LayerWork>& layers) {
  double weight = 0;
  for (const LayerWork& work : layers) weight += work.tiling.weight();
  return weight;
}

}  // namespace eblow::osp::layout
