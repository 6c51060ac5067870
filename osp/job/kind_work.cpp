#include "osp/job/kind_work.hpp"

#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

#include <atomic>
#include <utility>

#include "osp/check/job_judge.hpp"
#include "osp/job/drawing.hpp"
#include "osp/job/field_count.hpp"
#include "osp/job/tile.hpp"
#include "osp/layout/job_limits.hpp"
#include "osp/layout/layer_pattern.hpp"

namespace eblow::osp::layout {
namespace {

KindResult work_kind(const LayerWork& work, const CharacterSet& set, const TileKind& kind,
                     const Pace& pace) {
  pace.poll();
  const StencilPatterns none{work.writer};
  const StencilPatterns& inner = pace.is_hurried && pace.is_hurried() ? none : set.on_stencil;
  const Rect window = work.tiling.grid.window(kind.tiles.front());
  const Rect around = widened(window, halo_for(work.writer.reach));
  const Shapes shapes = seen_from(work.view.gather(around), window.low);
  WrittenTile written;
  try {
    const std::optional<Shapes> left =
        work.area_job ? work.area_job->shapes_left(shapes, around, window.low) : std::nullopt;
    written = write_tile(work.view, left ? *left : shapes, work.tiling.grid, kind.tiles.front(),
                         set.on_stencil, inner, pace.poll);
    if (left) work.area_job->add_to(written, window);
  } catch (const TooManySlabs&) {
    refuse_dense(work.view.chip().library, work.view.layer());
  }
  KindResult result{std::move(written.shots), std::vector<std::int64_t>(work.regions.size())};
  count_by_region(work, kind, written.plain_centres, result.plain_region_shots);
  if (counts_fields(work.machine.given())) result.plain_centres = std::move(written.plain_centres);
  return result;
}

}  // namespace

CharacterSet::CharacterSet(const Stencil& whole, const LayerWork& work)
    : stencil(whole), on_stencil{work.writer} {
  for (std::size_t number = 0; number < stencil.characters.size(); ++number) {
    std::optional<Geometry> on_grid =
        regridded(stencil.characters[number].openings, stencil.unit, work.unit());
    if (!on_grid) {
      ++off_grid;
      continue;
    }
    Geometry geometry = std::move(*on_grid);
    const auto most_area = static_cast<double>(work.writer.max_open_area);
    if (most_area > 0 && area(geometry) > most_area) continue;
    const Point size = bounds(geometry).high;
    on_stencil.patterns.push_back(make_pattern(geometry, work.writer));
    characters.push_back({stencil.characters[number].name, number, std::move(geometry), size});
  }
}

std::size_t work_kinds(const LayerWork& work, const CharacterSet& set, std::size_t first,
                       std::size_t end, const Pace& pace, const TakeKind& take,
                       const InspectKind& inspect) {
  using Done = std::pair<std::size_t, KindResult>;
  std::atomic<bool> is_wanted = true;
  std::size_t next = first;
  const auto hand_out = [&](tbb::flow_control& flow) {
    if (next < end && is_wanted) return next++;
    flow.stop();
    return next;
  };
  // Isolated, so that a thread which waits within one tile does not take up the memory of another.
  const auto work_out = [&](std::size_t kind) {
    return tbb::this_task_arena::isolate([&] {
      Done done{kind, work_kind(work, set, work.tiling.kinds[kind], pace)};
      if (inspect) inspect(work.tiling.kinds[kind], done.second.shots);
      return done;
    });
  };
  const auto hand_over = [&](Done done) {
    if (!take(done.first, std::move(done.second))) is_wanted = false;
  };
  tbb::parallel_pipeline(
      3 * static_cast<std::size_t>(tbb::this_task_arena::max_concurrency()),
      tbb::make_filter<void, std::size_t>(tbb::filter_mode::serial_in_order, hand_out) &
          tbb::make_filter<std::size_t, Done>(tbb::filter_mode::parallel, work_out) &
          tbb::make_filter<Done, void>(tbb::filter_mode::serial_in_order, hand_over));
  return next;
}

std::vector<Point> corners_of(const LayerWork& work, const TileKind& kind) {
  std::vector<Point> corners;
  corners.reserve(kind.tiles.size());
  for (const Coord tile : kind.tiles) corners.push_back(work.tiling.grid.window(tile).low);
  return corners;
}

void count_by_region(const LayerWork& work, const TileKind& kind, const std::vector<Point>& centres,
                     std::vector<std::int64_t>& counts) {
  if (!centres.empty())
    check::count_by_region(work.regions, centres, corners_of(work, kind), counts);
}

}  // namespace eblow::osp::layout
