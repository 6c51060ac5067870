#include "osp/job/tiling.hpp"

#include <cmath>
#include <map>

#include "osp/layout/job_limits.hpp"

namespace eblow::osp::layout {
namespace {

constexpr double kTileWeight = 400'000;
constexpr double kArrayWeight = 100 * kTileWeight;
// In reaches. A seam costs about half a shot for each wire or array row that crosses it.
constexpr Coord kLeastSide = 8;
constexpr Coord kLeastGoodSide = 64;
constexpr Coord kLargestSide = 512;
// Tiles grow this much heavier before they fall below kLeastGoodSide.
constexpr double kOverweight = 4;
constexpr Coord kMostSteps = 1 << 30;
constexpr Coord kMostTilesWeighed = 4096;

// A multiple or a divisor of an array's step makes its tiles equal.
Coord pitch_along(const LayerView& view, Coord Point::*axis, Coord side, Coord least) {
  const Coord length = view.extent().high.*axis - view.extent().low.*axis;
  if (const Coord step = view.array_step(axis, 3 * side); step > 0) {
    if (step <= side + side / 2) return step * std::max(side / step, divide_up(least, step));
    for (Coord parts = divide_up(step, side); step / parts >= std::max(side / 2, least); ++parts) {
      if (step % parts == 0) return step / parts;
    }
  }
  return std::max(divide_up(length, divide_up(length, side)), least);
}

TileGrid grid_for(const LayerView& view, Coord side, Coord least) {
  return {view.extent(),
          {pitch_along(view, &Point::x, side, least), pitch_along(view, &Point::y, side, least)}};
}

double tile_count(const TileGrid& grid) {
  return static_cast<double>(grid.columns()) * static_cast<double>(grid.rows());
}

double heaviest_tile(const LayerView& view, const TileGrid& grid) {
  double heaviest = 0;
  const Coord stride = grid.size() / kMostTilesWeighed * 2 + 1;
  for (Coord tile = 0; tile < grid.size(); tile += stride) {
    heaviest = std::max(heaviest, view.weigh(grid.window(tile)));
  }
  return heaviest;
}

TileGrid choose_grid(const LayerView& view, Coord reach) {
  const Coord least = kLeastSide * reach;
  const Coord longest = std::max(view.extent().width(), view.extent().height());
  const auto sparsest = longest / static_cast<Coord>(std::sqrt(kTiles) / 2);
  Coord side = std::min({std::max(kLargestSide * reach, sparsest), longest, kMostSteps});
  side = std::max(side, least);
  // Of a large array only a few kinds of tile are worked, so its time is that of one tile's weight.
  const bool is_array = view.weight() > kArrayWeight && view.array_step(&Point::x, side) > 0 &&
                        view.array_step(&Point::y, side) > 0;
  const double tile_weight =
      is_array ? std::clamp(view.weight() * 8 / kTiles, kTileWeight / 8, kTileWeight) : kTileWeight;
  const Coord good = std::min(kLeastGoodSide * reach / (is_array ? 2 : 1), kMostSteps);
  for (;;) {
    const TileGrid grid = grid_for(view, side, least);
    if (tile_count(grid) > kTiles) refuse_heavy(view.chip().library, view.layer());
    const double allowed = side > good ? tile_weight : kOverweight * kTileWeight;
    const double excess = heaviest_tile(view, grid) / allowed;
    if (excess <= 1 || side == least) return grid;
    const double factor = std::clamp(0.97 / std::sqrt(excess), 0.25, 0.9);
    side = std::max(static_cast<Coord>(static_cast<double>(side) * factor),
                    side > good ? good : least);
  }
}

}  // namespace

double Tiling::weight() const {
  double sum = 0;
  for (const TileKind& kind : kinds) sum += kind.weight;
  return sum;
}

Tiling plan_tiling(const LayerView& view, Coord reach, std::optional<Coord> wanted_side) {
  if (view.extent().is_empty()) return {};
  const Library& library = view.chip().library;
  const Coord least = kLeastSide * reach;
  Tiling tiling{wanted_side ? grid_for(view, std::clamp(*wanted_side, least, kMostSteps), least)
                            : choose_grid(view, reach)};
  const TileGrid& grid = tiling.grid;
  if (tile_count(grid) > kTiles) refuse_heavy(library, view.layer());

  std::map<std::vector<Coord>, std::size_t> known;
  double weight = 0;
  for (Coord tile = 0; tile < grid.size(); ++tile) {
    const Rect window = grid.window(tile);
    std::vector<Coord> signature = view.signature(widened(window, halo_for(reach)));
    if (!signature.empty()) {
      // Only inner sides have seams.
      signature.insert(signature.end(),
                       {window.low.x == grid.extent.low.x, window.low.y == grid.extent.low.y,
                        window.high.x == grid.extent.high.x, window.high.y == grid.extent.high.y});
      if (const auto kind = known.find(signature); kind != known.end()) {
        tiling.kinds[kind->second].tiles.push_back(tile);
        continue;
      }
    }
    const double own = view.weigh(window);
    if (own == 0) continue;
    if (own > kWindowWeight) refuse_dense(library, view.layer());
    if ((weight += own) > kLayerWeight) refuse_heavy(library, view.layer());
    if (!signature.empty()) known.emplace(std::move(signature), tiling.kinds.size());
    tiling.kinds.push_back({{tile}, own});
  }
  return tiling;
}

}  // namespace eblow::osp::layout
