#include "osp/design/floor.hpp"

#include <tbb/parallel_for.h>

#include <mutex>
#include <numeric>

#include "osp/design/floor/certain_area.hpp"
#include "osp/design/floor/spaced_points.hpp"
#include "osp/geometry/slabs.hpp"
#include "osp/job/drawing.hpp"
#include "osp/layout/job_limits.hpp"

namespace eblow::osp::design {
namespace {

using layout::Coord;
using layout::LayerWork;
using layout::Point;
using layout::Rect;
using layout::Rects;
using layout::WideCoord;

constexpr Coord kLegalRounding = 2;   // steps, by which a job may move a slanted edge
constexpr Coord kStripsInASpan = 32;  // more set the points closer, and take longer

// The most that one shot of any legal job exposes.
struct LargestShot {
  Coord span = 0;  // either way
  WideCoord area = 0;

  bool is_full() const { return area == WideCoord{span} * span; }
};

// `reach` leaves half a bridge in each box too, but a stencil may set its boxes apart instead.
LargestShot largest_shot(const LayerWork& work, Length finest_unit) {
  const Writer& machine = work.machine;
  const Length blank = std::max(machine.given().margin.value_or(Length{}),
                                finest_unit * machine.on_grid(finest_unit).clearance);
  const Coord pattern = std::max((machine.aperture() - blank * 2) / work.unit(), work.writer.reach);
  const Coord shaped = work.writer.max_shot;
  WideCoord open_area = WideCoord{pattern} * pattern;
  if (work.writer.max_open_area > 0)
    open_area = std::min<WideCoord>(open_area, work.writer.max_open_area);
  return {std::max(pattern, shaped), std::max(open_area, WideCoord{shaped} * shaped)};
}

Leeway leeway_of(const LayerWork& work) {
  const bool has_slants = std::ranges::any_of(
      work.view.drawn_layers(), [](const auto& drawn) { return drawn.largest_slanted() > 0; });
  if (!has_slants) return {};
  // A step more, as the tolerance is rounded down, and crossings of edges are rounded.
  return {kLegalRounding + 1, work.writer.tolerance};
}

// An amount in all regions together, and in the depth of each.
template <typename Amount>
struct RegionAmounts {
  Amount total = 0;
  std::vector<Amount> deep{};

  explicit RegionAmounts(std::size_t regions) : deep(regions) {}
  void operator+=(const RegionAmounts& other) {
    total += other.total;
    std::ranges::transform(deep, other.deep, deep.begin(), std::plus());
  }
};
using RegionAreas = RegionAmounts<WideCoord>;

// How much from `low` to `high` lies where a shot of this span has its centre in the band.
Coord depth_in(const layout::Bands& bands, int band, Coord low, Coord high, Coord span) {
  const Coord half = layout::divide_up(span, 2);
  if (band > 0) low = std::max(low, bands.start(band) + half - 1);
  if (band + 1 < bands.count()) high = std::min(high, bands.start(band + 1) - half);
  return std::max(high - low, Coord{0});
}

template <typename Add>
void for_each_deep_part(const layout::RegionGrid& grid, const Rect& rect, Coord span,
                        const Add& add) {
  const int last_row = grid.rows.holding(2 * rect.high.y);
  const int last_column = grid.columns.holding(2 * rect.high.x);
  for (int row = grid.rows.holding(2 * rect.low.y); row <= last_row; ++row) {
    const WideCoord height = depth_in(grid.rows, row, rect.low.y, rect.high.y, span);
    for (int column = grid.columns.holding(2 * rect.low.x); column <= last_column; ++column) {
      add(grid.region(column, row),
          height * depth_in(grid.columns, column, rect.low.x, rect.high.x, span));
    }
  }
}

// Of rectangles that do not overlap, and lie alike in each tile of a kind.
RegionAreas measure_areas(const LayerWork& work, const layout::TileKind& kind, const Rects& rects,
                          Coord span, const Poll& poll) {
  RegionAreas areas(work.regions.size());
  if (rects.empty()) return areas;
  const auto size_of = [](const Rect& rect) { return WideCoord{rect.width()} * rect.height(); };
  const WideCoord own =
      std::transform_reduce(rects.begin(), rects.end(), WideCoord{0}, std::plus(), size_of);
  const Rect extent = layout::bounds_of(rects);
  for (const Coord tile : kind.tiles) {
    const Point shift = work.tiling.grid.window(tile).low;
    areas.total += own;
    bool is_in_one = false;
    for_each_deep_part(work.regions, extent + shift, span, [&](std::size_t region, WideCoord part) {
      if (part != size_of(extent)) return;
      is_in_one = true;
      areas.deep[region] += own;
    });
    if (is_in_one) continue;
    poll();
    for (const Rect& rect : rects) {
      for_each_deep_part(work.regions, rect + shift, span,
                         [&](std::size_t region, WideCoord part) { areas.deep[region] += part; });
    }
  }
  return areas;
}

// The part of a tile, seen from its corner, that no shot shares with that part of another.
Rect short_of_seams(const layout::TileGrid& grid, const Rect& window, Coord span) {
  const Point gap{window.high.x < grid.extent.high.x ? span - 1 : 0,
                  window.high.y < grid.extent.high.y ? span - 1 : 0};
  return {{0, 0}, window.high - window.low - gap};
}

// What a layer is sure to need, counted in two ways.
class LayerFloor {
 public:
  LayerFloor(const LayerWork& work, Length finest_unit)
      : work_(work),
        shot_(largest_shot(work, finest_unit)),
        leeway_(leeway_of(work)),
        // Rounding may leave a hairline between two shots, and a point may lie on it.
        span_(shot_.span + 2 * leeway_.rounding),
        points_(work.regions.size()),
        area_(work.regions.size()) {}

  // Safe from any thread.
  void add(const layout::TileKind& kind, const Poll& poll) {
    poll();
    const Rect window = work_.tiling.grid.window(kind.tiles.front());
    const Rect seen = layout::widened(window, work_.writer.reach);
    layout::Shapes shapes = layout::seen_from(work_.view.gather(seen), window.low);
    const auto certain = [&](layout::Shapes given, const Rect& part, bool abut) {
      return certain_area(std::move(given), seen + -window.low, part, leeway_,
                          {layout::divide_up(span_, kStripsInASpan), abut}, poll);
    };
    // Where a shot may be open all over, the points tell about as much as the area.
    const Rects area = shot_.is_full()
                           ? Rects{}
                           : layout::disjoint_union(certain(shapes, window + -window.low, true));
    const Rects points = spaced_points(
        certain(std::move(shapes), short_of_seams(work_.tiling.grid, window, span_), false), span_,
        poll);
    const RegionAreas of_points = measure_areas(work_, kind, points, span_, poll);
    const RegionAreas of_area = measure_areas(work_, kind, area, span_, poll);
    const std::scoped_lock lock(mutex_);
    points_ += of_points;
    area_ += of_area;
  }

  RegionAmounts<Coord> shots() const {
    const auto needed = [&](WideCoord points, WideCoord area) {
      return static_cast<Coord>(std::max(points, (area + shot_.area - 1) / shot_.area));
    };
    RegionAmounts<Coord> shots(work_.regions.size());
    shots.total = needed(points_.total, area_.total);
    std::ranges::transform(points_.deep, area_.deep, shots.deep.begin(), needed);
    return shots;
  }

 private:
  const LayerWork& work_;
  LargestShot shot_;
  Leeway leeway_;
  Coord span_;
  std::mutex mutex_;
  RegionAreas points_;  // each is a unit square
  RegionAreas area_;
};

}  // namespace

Shots floor_shots(const std::vector<LayerWork>& layers, const Poll& poll) {
  if (layers.empty()) return {};
  Coord finest_unit = 0;
  for (const LayerWork& work : layers) finest_unit = std::gcd(finest_unit, work.unit().count());

  RegionAmounts<Coord> shots(layers.front().regions.size());
  for (const LayerWork& work : layers) {
    LayerFloor floor(work, Length(finest_unit));
    const std::vector<layout::TileKind>& kinds = work.tiling.kinds;
    try {
      tbb::parallel_for(std::size_t{0}, kinds.size(),
                        [&](std::size_t kind) { floor.add(kinds[kind], poll); });
    } catch (const layout::TooManySlabs&) {
      layout::refuse_dense(work.view.chip().library, work.view.layer());
    }
    shots += floor.shots();
  }
  return Shots(std::max(layout::divide_up(shots.total, std::ssize(shots.deep)),
                        std::ranges::max(shots.deep)));
}

}  // namespace eblow::osp::design
