#include "osp/job/kind_work.hpp"

#include <fmt/core.h>
#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

#include <stdexcept>
#include <utility>

#include "osp/job/check/job_check.hpp"
#include "osp/job/drawing.hpp"
#include "osp/job/tile.hpp"
#include "osp/layout/job_limits.hpp"

namespace eblow::osp::layout {
namespace {

KindResult work_kind(const LayerWork& work, const CharacterSet& set, const check::TileCheck& check,
                     const TileKind& kind, const Pace& pace) {
  pace.poll();
  const StencilPatterns none{work.writer};
  const StencilPatterns& inner = pace.is_hurried && pace.is_hurried() ? none : set.on_stencil;
  const auto shapes_around = [&](Coord tile) {
    const Rect window = work.tiling.grid.window(tile);
    return seen_from(work.view.gather(widened(window, halo_for(work.writer.reach))), window.low);
  };
  const Shapes shapes = shapes_around(kind.tiles.front());
  WrittenTile written;
  try {
    written = write_tile(work.view, shapes, work.tiling.grid, kind.tiles.front(), set.on_stencil,
                         inner, pace.poll);
  } catch (const TooManySlabs&) {
    refuse_dense(work.view.chip().library, work.view.layer());
  }
  const auto check_tile = [&](Coord tile, const Shapes& drawn) {
    pace.poll();
    const Rect window = work.tiling.grid.window(tile);
    if (const auto fault = check.find_fault(drawn, written.shots, window + -window.low)) {
      fail_check(work, fault->what, fault->where + window.low);
    }
  };
  check_tile(kind.tiles.front(), shapes);
  if (kind.tiles.size() > 1) {  // the farthest of the others tests that they are equal
    const Shapes last = shapes_around(kind.tiles.back());
    if (last.rects != shapes.rects || last.contours != shapes.contours) {
      check_tile(kind.tiles.back(), last);
    }
  }
  KindResult result{std::move(written.shots), std::vector<std::int64_t>(work.regions.size())};
  count_by_region(work, kind, written.plain_centres, result.plain_region_shots);
  return result;
}

}  // namespace

CharacterSet::CharacterSet(const Stencil& stencil, const LayerWork& work)
    : on_stencil{work.writer} {
  for (std::size_t number = 0; number < stencil.characters.size(); ++number) {
    const Geometry& openings = stencil.characters[number].openings;
    if (stencil.unit * common_step(openings) % work.unit() != Length{}) continue;
    Geometry geometry = mapped(openings, [&](Point point) {
      return Point{stencil.unit * point.x / work.unit(), stencil.unit * point.y / work.unit()};
    });
    const Point size = bounds(geometry).high;
    on_stencil.patterns.push_back(make_pattern(geometry, work.writer));
    characters.push_back({stencil.characters[number].name, number, std::move(geometry), size});
  }
}

void work_kinds(const LayerWork& work, const CharacterSet& set, std::size_t first, std::size_t end,
                const Pace& pace, const std::function<void(std::size_t, KindResult)>& take) {
  using Done = std::pair<std::size_t, KindResult>;
  const check::TileCheck check(set.characters, work.writer.max_shot);
  std::size_t next = first;
  const auto hand_out = [&](tbb::flow_control& flow) {
    if (next == end) flow.stop();
    return next++;
  };
  // Isolated, so that a thread which waits within one tile does not take up the memory of another.
  const auto work_out = [&](std::size_t kind) {
    return tbb::this_task_arena::isolate([&] {
      return Done{kind, work_kind(work, set, check, work.tiling.kinds[kind], pace)};
    });
  };
  const auto hand_over = [&](Done done) { take(done.first, std::move(done.second)); };
  tbb::parallel_pipeline(
      3 * static_cast<std::size_t>(tbb::this_task_arena::max_concurrency()),
      tbb::make_filter<void, std::size_t>(tbb::filter_mode::serial_in_order, hand_out) &
          tbb::make_filter<std::size_t, Done>(tbb::filter_mode::parallel, work_out) &
          tbb::make_filter<Done, void>(tbb::filter_mode::serial_in_order, hand_over));
}

void count_by_region(const LayerWork& work, const TileKind& kind, const std::vector<Point>& centres,
                     std::vector<std::int64_t>& counts) {
  if (centres.empty()) return;
  const Rect extent = bounds(centres);
  for (const Coord tile : kind.tiles) {
    const Point shift = work.tiling.grid.window(tile).low * 2;
    const auto region = [&](Point centre) {
      return work.regions.region(work.regions.columns.holding(centre.x + shift.x),
                                 work.regions.rows.holding(centre.y + shift.y));
    };
    if (region(extent.low) == region(extent.high)) {
      counts[region(extent.low)] += std::ssize(centres);
    } else {
      for (const Point centre : centres) ++counts[region(centre)];
    }
  }
}

void fail_check(const LayerWork& work, const std::string& what, Point where) {
  throw std::logic_error(fmt::format("the job for layer {} of {} {}, at {}, {} um",
                                     to_string(work.view.layer()), work.view.chip().library.file,
                                     what, osp::to_string(work.unit() * where.x),
                                     osp::to_string(work.unit() * where.y)));
}

}  // namespace eblow::osp::layout
