#include "osp/design/learn/sample.hpp"

#include <tbb/parallel_for.h>

#include <cmath>

#include "lp/support/random.hpp"
#include "osp/design/learn/area_characters.hpp"
#include "osp/design/learn/plate_rims.hpp"
#include "osp/fracture/bars.hpp"
#include "osp/job/drawing.hpp"
#include "osp/layout/job_limits.hpp"

namespace eblow::osp::design {
namespace {

constexpr double kClipsInASample = 16;
constexpr double kLeastClipWeight = 10'000;
constexpr Coord kLeastClipSide = 12;  // in reaches
// Curves are cut by their whole shape, so a clip looks this many reaches around itself.
constexpr Coord kCurveContext = 12;
constexpr double kMostKinds = 256;
constexpr std::size_t kMostTilesForRegions = 64;

struct Window {
  const LayerWork* work;
  const TileKind* kind;
  Rect rect;  // within its tile
  double weight;
  double count;
  const std::vector<bool>* is_set_aside;  // of each form of the layer's periodic areas
};

// Of a window of the layer, but for where it has nothing except areas that are set aside.
double weight_left(const LayerWork& work, const std::vector<bool>& is_set_aside,
                   const Rect& window) {
  Rects clear;
  for (const periodic::Area* area : work.survey->areas_near(window, is_set_aside)) {
    for (const Rect& part : clipped(area->clear, window)) clear.push_back(part);
  }
  if (clear.empty()) return work.view.weigh(window);
  double weight = 0;
  for (const Rect& part : subtract({window}, disjoint_union(clear)))
    weight += work.view.weigh(part);
  return weight;
}

// Keeps each window with a chance in proportion to its count, until `budget` is spent, and raises
// the counts to make up for the rest. Those kept are evenly spread through the list.
template <typename Cost>
void thin_out(std::vector<Window>& windows, double budget, const Cost& cost, Random& random) {
  const auto spent = [&](double rate) {
    double sum = 0;
    for (const Window& window : windows) sum += std::min(rate * window.count, 1.0) * cost(window);
    return sum;
  };
  if (spent(1) <= budget) return;
  double rate = 1;
  while (spent(rate) > budget && rate > 1e-12) rate *= 0.95;
  double due = random.uniform();
  std::vector<Window> kept;
  for (Window window : windows) {
    const double chance = std::min(rate * window.count, 1.0);
    if ((due -= chance) > 0) continue;
    due += 1;
    window.count /= chance;
    kept.push_back(window);
  }
  if (kept.empty()) kept.push_back(std::ranges::max(windows, {}, &Window::weight));
  windows = std::move(kept);
}

void add_clip_windows(const Window& tile, double clip_weight, std::vector<Window>& windows) {
  const Point size = tile.rect.high;
  const double area = static_cast<double>(size.x) * static_cast<double>(size.y);
  const Coord side = std::max(static_cast<Coord>(std::sqrt(area * clip_weight / tile.kind->weight)),
                              kLeastClipSide * tile.work->writer.reach);
  const auto pitch = [&](Coord length) {
    return divide_up(length, std::max((length + side / 2) / side, Coord{1}));
  };
  const TileGrid grid{tile.rect, {pitch(size.x), pitch(size.y)}};
  const Point corner = tile.work->tiling.grid.window(tile.kind->tiles.front()).low;
  for (Coord clip = 0; clip < grid.size(); ++clip) {
    const double weight = weight_left(*tile.work, *tile.is_set_aside, grid.window(clip) + corner);
    if (weight > 0)
      windows.push_back(
          {tile.work, tile.kind, grid.window(clip), weight, tile.count, tile.is_set_aside});
  }
}

Figures figures_of(const Window& window) {
  const LayerWork& work = *window.work;
  const Coord reach = work.writer.reach;
  const Rect core = window.rect + work.tiling.grid.window(window.kind->tiles.front()).low;
  const Rect with_rim = widened(core, reach + reach / 4);
  Rect around = with_rim;
  const auto gather = [&] {
    Shapes all = work.view.gather(around);
    const auto areas = work.survey->areas_near(around, *window.is_set_aside);
    return areas.empty() ? all : work.survey->without(areas, all, around, {});
  };
  Shapes shapes = gather();
  if (!std::ranges::all_of(shapes.contours, [](const Contour& one) { return is_manhattan(one); })) {
    around = widened(core, kCurveContext * reach);
    shapes = gather();
  }
  const Drawing drawing(work.view, seen_from(std::move(shapes), core.low), work.writer,
                        [](const Rect&) { return true; });
  Figures figures = drawing.figures_in(around + -core.low);
  RectCutter cutter(work.writer.max_shot);
  figures.bars = set_rails_apart(clipped(figures.bars, with_rim + -core.low), reach, cutter);
  std::erase_if(figures.pieces, [&](const PlacedPiece& one) {
    return !overlaps(one.bounds(), with_rim + -core.low);
  });
  return figures;
}

}  // namespace

std::vector<std::pair<std::size_t, double>> Clip::regions_at(Point point) const {
  if (!counts(point)) return {};
  if (work->regions.size() == 1) return {{0, 1.0}};
  const std::size_t tried = std::min(kind->tiles.size(), kMostTilesForRegions);
  std::vector<std::pair<std::size_t, double>> regions;
  for (std::size_t i = 0; i < tried; ++i) {
    const Coord tile = kind->tiles[i * kind->tiles.size() / tried];
    const Point at = work->tiling.grid.window(tile).low + origin + point / scale;
    regions.emplace_back(work->regions.holding_centre({at, at}), 1 / static_cast<double>(tried));
  }
  return regions;
}

Figures refined(const Figures& figures, Coord scale, const GridWriter& writer) {
  if (scale == 1) return figures;
  Figures fine;
  Dissector dissector(writer);
  for (const Rect& bar : figures.bars) fine.bars.push_back(bar * scale);
  for (const PlacedPiece& placed : figures.pieces) {
    fine.pieces.push_back(
        dissector.to_piece(mapped(placed.polygon(), [&](Point point) { return point * scale; })));
  }
  return fine;
}

Sample take_sample(const std::vector<LayerWork>& layers, const StencilSpace& space, double weight,
                   std::uint64_t seed, const Poll& poll) {
  Random random(seed);
  std::vector<Window> tiles;
  AreaCharacters counted = choose_area_characters(layers, space, poll);
  for (Candidate& rim : choose_plate_rims(layers, space, poll))
    counted.candidates.push_back(std::move(rim));
  double total = 0;
  for (std::size_t layer = 0; layer < layers.size(); ++layer) {
    const LayerWork& work = layers[layer];
    for (const TileKind& kind : work.tiling.kinds) {
      const Rect tile = work.tiling.grid.window(kind.tiles.front());
      const double left = weight_left(work, counted.is_written[layer], tile);
      if (left == 0) continue;
      total += left;
      tiles.push_back({&work, &kind, tile + -tile.low, left, static_cast<double>(kind.tiles.size()),
                       &counted.is_written[layer]});
    }
  }
  thin_out(
      tiles, kMostKinds, [](const Window&) { return 1.0; }, random);

  const double clip_weight = std::max(std::min(total, weight) / kClipsInASample, kLeastClipWeight);
  std::vector<Window> windows;
  for (const Window& tile : tiles) {
    poll();
    add_clip_windows(tile, total <= weight ? 3 * clip_weight : clip_weight, windows);
  }
  thin_out(
      windows, weight, [](const Window& window) { return window.weight; }, random);

  Sample sample{std::vector<Clip>(windows.size()), 0, std::move(counted.candidates),
                std::move(counted.region_shots)};
  for (const Window& window : windows) sample.weight += window.weight;
  tbb::parallel_for(std::size_t{0}, windows.size(), [&](std::size_t i) {
    poll();
    const Window& window = windows[i];
    const Coord scale = window.work->unit() / space.unit();
    try {
      sample.clips[i] = {refined(figures_of(window), scale, space.writer()),
                         (window.rect.high - window.rect.low) * scale,
                         window.count,
                         window.work,
                         window.kind,
                         window.rect.low,
                         scale};
    } catch (const TooManySlabs&) {
      refuse_dense(window.work->view.chip().library, window.work->view.layer());
    }
  });
  return sample;
}

}  // namespace eblow::osp::design
