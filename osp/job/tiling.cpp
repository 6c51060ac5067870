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
// Seams cost a periodic area nothing, so a layer that has little else is quickest in light tiles.
constexpr double kShareOfALoneArray = 0.9;
constexpr double kWorthAnotherPitch = 0.8;  // of the work
constexpr double kLightTileWeight = 4000;
constexpr double kMostLightTiles = 16'000;

// A multiple or a divisor of an array's step makes its tiles equal.
Coord pitch_along(const LayerView& view, Coord Point::*axis, Coord side, Coord least) {
  const Coord length = view.extent().high.*axis - view.extent().low.*axis;
  if (const Coord step = view.array_step(axis, 3 * side); step > 0) {
    if (step <= side + side / 2) return step * std::max(side / step, divide_up(least, step));
    for (Coord parts = divide_up(step, side); step / parts >= std::max(side / 2, least); ++parts) {
      if (step % parts == 0) return step / parts;
    }
  }
  // Whole reaches, so that the characters of plates and long wires leave no rest at each seam.
  const Coord reach = least / kLeastSide;
  return std::max(reach * divide_up(divide_up(length, divide_up(length, side)), reach), least);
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

// Absent once the kinds weigh more than `most_weight`.
std::optional<Tiling> sort_tiles(const LayerView& view, const TileGrid& grid, Coord reach,
                                 const TileHints& hints, double most_weight) {
  Tiling tiling{grid};
  std::map<std::vector<Coord>, std::size_t> known;
  double weight = 0;
  for (Coord tile = 0; tile < grid.size(); ++tile) {
    const Rect window = grid.window(tile);
    std::vector<Coord> signature = view.signature(widened(window, halo_for(reach)));
    std::vector<Coord> hinted;
    if (hints.sign) hints.sign(widened(window, halo_for(reach)), hinted);
    if (!signature.empty()) {
      signature.insert(signature.end(), hinted.begin(), hinted.end());
      // Only inner sides have seams.
      signature.insert(signature.end(),
                       {window.low.x == grid.extent.low.x, window.low.y == grid.extent.low.y,
                        window.high.x == grid.extent.high.x, window.high.y == grid.extent.high.y,
                        std::ssize(hinted)});
      if (const auto kind = known.find(signature); kind != known.end()) {
        tiling.kinds[kind->second].tiles.push_back(tile);
        continue;
      }
    }
    const double own = view.weigh(window);
    if (own == 0 && hinted.empty()) continue;
    if (own > kWindowWeight) refuse_dense(view.chip().library, view.layer());
    if ((weight += own) > most_weight) return std::nullopt;
    if (!signature.empty()) known.emplace(std::move(signature), tiling.kinds.size());
    tiling.kinds.push_back({{tile}, own});
  }
  return tiling;
}

// The weight that is gathered for a tile, over that of the tile itself.
double halo_factor(const TileGrid& grid, Coord reach) {
  const auto along = [&](Coord pitch, Coord count) {
    return count == 1 ? 1
                      : 1 + static_cast<double>(2 * halo_for(reach)) / static_cast<double>(pitch);
  };
  return along(grid.pitch.x, grid.columns()) * along(grid.pitch.y, grid.rows());
}

// With a pitch near `side` that is a multiple of the step.
TileGrid stepped_grid(const TileGrid& grid, Point side, Point step, Coord reach) {
  TileGrid stepped = grid;
  for (Coord Point::*const axis : {&Point::x, &Point::y}) {
    if (step.*axis == 0 || step.*axis > 2 * std::max(side.*axis, kLeastSide * reach)) continue;
    if (side.*axis >= grid.extent.high.*axis - grid.extent.low.*axis) continue;
    stepped.pitch.*axis =
        step.*axis * std::max(side.*axis / step.*axis, divide_up(kLeastSide * reach, step.*axis));
  }
  return stepped;
}

// The side of tiles that are light, but not too many, for a layer that is nearly all one array.
Point light_side(const LayerView& view, const TileGrid& grid) {
  const double tiles = std::min(view.weight() / kLightTileWeight, kMostLightTiles);
  const double area =
      static_cast<double>(grid.extent.width()) * static_cast<double>(grid.extent.height());
  const auto side = static_cast<Coord>(std::sqrt(area / tiles));
  return {std::min(side, grid.pitch.x), std::min(side, grid.pitch.y)};
}

}  // namespace

double Tiling::weight() const {
  double sum = 0;
  for (const TileKind& kind : kinds) sum += kind.weight;
  return sum;
}

Tiling plan_tiling(const LayerView& view, Coord reach, std::optional<Coord> wanted_side) {
  if (view.extent().is_empty()) return {};
  const Coord least = kLeastSide * reach;
  const TileGrid grid = wanted_side
                            ? grid_for(view, std::clamp(*wanted_side, least, kMostSteps), least)
                            : choose_grid(view, reach);
  if (tile_count(grid) > kTiles) refuse_heavy(view.chip().library, view.layer());
  std::optional<Tiling> tiling = sort_tiles(view, grid, reach, {}, kLayerWeight);
  if (!tiling) refuse_heavy(view.chip().library, view.layer());
  return *std::move(tiling);
}

Tiling replan_tiling(const LayerView& view, Coord reach, const Tiling& before, bool may_shrink,
                     const TileHints& hints) {
  std::vector<TileGrid> grids{before.grid};
  const TileGrid stepped = stepped_grid(before.grid, before.grid.pitch, hints.step, reach);
  if (stepped.pitch != before.grid.pitch) grids.push_back(stepped);
  if (may_shrink && view.weigh(hints.stepped_area) >= kShareOfALoneArray * view.weight()) {
    grids.push_back(stepped_grid(before.grid, light_side(view, before.grid), hints.step, reach));
  }
  std::optional<Tiling> best;
  double most_work = kLayerWeight;
  for (const TileGrid& grid : grids) {
    if (tile_count(grid) > kTiles) continue;
    const double halo = halo_factor(grid, reach);
    std::optional<Tiling> tiling =
        sort_tiles(view, grid, reach, hints, best ? most_work / halo : kLayerWeight);
    if (!tiling) continue;
    most_work = kWorthAnotherPitch * halo * tiling->weight();
    best = std::move(tiling);
  }
  if (!best) refuse_heavy(view.chip().library, view.layer());
  return *std::move(best);
}

}  // namespace eblow::osp::layout
