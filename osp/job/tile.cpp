#include "osp/job/tile.hpp"

#include <tbb/parallel_invoke.h>

#include "osp/job/drawing.hpp"
#include "osp/job/leftovers.hpp"
#include "osp/job/plain_job.hpp"
#include "osp/job/seams.hpp"

namespace eblow::osp::layout {

WrittenTile write_tile(const LayerView& view, const Shapes& shapes, const TileGrid& grid,
                       Coord tile, const StencilPatterns& on_stencil,
                       const StencilPatterns& inner_patterns, const Poll& poll) {
  const GridWriter writer = on_stencil.writer;
  const Seams seams(grid, tile, on_stencil);
  const Drawing drawing(view, shapes, writer,
                        [&](const Rect& cluster) { return seams.may_be_loose(cluster); });
  SettledSeams settled;
  MergedArea area;
  tbb::parallel_invoke([&] { settled = seams.settle(drawing, poll); },
                       [&] { area = drawing.area_in(seams.window()); });
  const PlainJob plain(area, settled, writer, poll);

  const Figures figures = seams.figures_within(area, settled);
  ShotList inner = cut_leftovers(cover_figures(figures, inner_patterns, poll), writer);
  return {with_crossings(plain.or_fewer(std::move(inner)), settled.with_stencil), plain.centres()};
}

}  // namespace eblow::osp::layout
