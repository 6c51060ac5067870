#include "osp/job/layer_work.hpp"

#include <fmt/core.h>
#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

#include <stdexcept>
#include <utility>

#include "lp/support/input_error.hpp"
#include "osp/job/check/job_check.hpp"
#include "osp/job/drawing.hpp"
#include "osp/job/tile.hpp"
#include "osp/layout/job_limits.hpp"

namespace eblow::osp::layout {
namespace {

Optics optics_on(const Library& library, Length reach, Length max_shot) {
  const std::string unit = osp::to_string(library.unit);
  if (max_shot < library.unit || reach < library.unit) {
    throw InputError({library.file},
                     fmt::format("the largest {} is smaller than the database unit of {} um",
                                 reach < library.unit ? "pattern" : "shot", unit),
                     "give --max-shot, --aperture and --margin in um");
  }
  if (reach / library.unit > kApertureSteps) {
    throw InputError(
        {library.file},
        fmt::format("the aperture is more than the limit of {} database units of {} um",
                    kApertureSteps, unit),
        "give --aperture in um, or save the layout with a coarser unit");
  }
  return {reach / library.unit, max_shot / library.unit};
}

void check_32_bits(const Scene& scene) {
  const Rect extent = scene.extent();
  if (extent.is_empty()) return;
  if (std::in_range<std::int32_t>(std::min(extent.low.x, extent.low.y)) &&
      std::in_range<std::int32_t>(std::max(extent.high.x, extent.high.y))) {
    return;
  }
  throw InputError({scene.chip().library.file},
                   fmt::format("layer {} reaches beyond the limit of 2^31 database units from the "
                               "origin, which is all that a job can hold",
                               to_string(scene.layer())),
                   "check its arrays and magnifications, or save it with a coarser unit");
}

KindResult work_kind(const LayerWork& work, const CharacterSet& set, const check::TileCheck& check,
                     const TileKind& kind, const Pace& pace) {
  pace.poll();
  const Alphabet none{work.optics};
  const Alphabet& inner = pace.is_hurried && pace.is_hurried() ? none : set.alphabet;
  const auto shapes_around = [&](Coord tile) {
    const Rect window = work.tiling.grid.window(tile);
    return seen_from(work.scene.gather(widened(window, halo_for(work.optics.reach))), window.low);
  };
  const Shapes shapes = shapes_around(kind.tiles.front());
  WrittenTile written;
  try {
    written = write_tile(work.scene, shapes, work.tiling.grid, kind.tiles.front(), set.alphabet,
                         inner, pace.poll);
  } catch (const TooManySlabs&) {
    refuse_dense(work.scene.chip().library, work.scene.layer());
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

LayerWork::LayerWork(const Chip& chip, Layer layer, Length reach, const JobOptions& options)
    : optics(optics_on(chip.library, reach, options.max_shot)),
      scene(chip, layer, optics.max_shot),
      regions(chip.hierarchy.die.is_empty() ? Rect{{}, {}} : chip.hierarchy.die,
              {options.region_columns, options.region_rows}) {
  check_32_bits(scene);
  tiling = plan_tiling(scene, optics.reach,
                       options.tile ? std::optional(*options.tile / unit()) : std::nullopt);
}

double weight_of(const std::vector<LayerWork>& layers) {
  double weight = 0;
  for (const LayerWork& work : layers) weight += work.tiling.weight();
  return weight;
}

CharacterSet::CharacterSet(const Stencil& stencil, const LayerWork& work) : alphabet{work.optics} {
  for (std::size_t number = 0; number < stencil.characters.size(); ++number) {
    const auto& [name, openings] = stencil.characters[number];
    if (stencil.unit * common_step(openings) % work.unit() != Length{}) continue;
    Geometry geometry = mapped(openings, [&](Point point) {
      return Point{stencil.unit * point.x / work.unit(), stencil.unit * point.y / work.unit()};
    });
    const Point size = bounds(geometry).high;
    alphabet.glyphs.push_back(make_glyph(geometry, work.optics));
    characters.push_back({name, number, std::move(geometry), size});
  }
}

void work_kinds(const LayerWork& work, const CharacterSet& set, std::size_t first, std::size_t end,
                const Pace& pace, const std::function<void(std::size_t, KindResult)>& take) {
  using Done = std::pair<std::size_t, KindResult>;
  const check::TileCheck check(set.characters, work.optics.max_shot);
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
                                     to_string(work.scene.layer()), work.scene.chip().library.file,
                                     what, osp::to_string(work.unit() * where.x),
                                     osp::to_string(work.unit() * where.y)));
}

}  // namespace eblow::osp::layout
