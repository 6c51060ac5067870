#include "osp/check/equal_tiles.hpp"

#include <cmath>
#include <map>
#include <numeric>

#include "osp/layout/job_limits.hpp"

namespace eblow::osp::layout::check {
namespace {

constexpr double kMostCheckTiles = 2.0 * kTiles;  // every job of ours keeps its own tiles
constexpr double kShotsInATile = 20'000;          // where the job suggests no tiles
constexpr Coord kLongestPitch = Coord{1} << 52;   // beyond every layout

struct Lattice {
  Point origin{};
  Point pitch{};
};

double tiles_over(const Rect& extent, Point pitch) {
  const Point tiles{divide_up(extent.width(), pitch.x), divide_up(extent.height(), pitch.y)};
  return static_cast<double>(tiles.x) * static_cast<double>(tiles.y);
}

// The lattice on which the top cell places containers, if it holds nothing else and they are no
// larger than two steps of it.
std::optional<Lattice> lattice_of_containers(const FinishedJob& job) {
  const Library& library = job.chip().library;
  const Cell& top = job.chip().top();
  if (!top.shapes.empty() || job.extent().is_empty()) return std::nullopt;
  const Point origin = (top.references.empty() ? top.arrays[0].first : top.references[0]).origin();
  Point pitch;
  Point largest;
  bool are_containers = true;
  for_each_array(top, [&](const Array& array) {
    for (const Point step :
         {array.first.origin() - origin, array.columns.offset(array.columns.count > 1 ? 1 : 0),
          array.rows.offset(array.rows.count > 1 ? 1 : 0)}) {
      pitch = {std::gcd(pitch.x, step.x), std::gcd(pitch.y, step.y)};
    }
    const Rect box = job.extent_of(array.first.cell);
    largest = {std::max(largest.x, box.width()), std::max(largest.y, box.height())};
    are_containers &= !library.cells[array.first.cell].name.starts_with(kCharacterPrefix);
  });
  if (pitch == Point{}) return std::nullopt;
  pitch = {pitch.x > 0 ? pitch.x : kLongestPitch, pitch.y > 0 ? pitch.y : kLongestPitch};
  if (!are_containers || largest.x > 2 * pitch.x || largest.y > 2 * pitch.y) return std::nullopt;
  return Lattice{origin, pitch};
}

// The step along an axis of the array with the most shots; 1 without one.
Coord busiest_step(const FinishedJob& job, Coord Point::*axis) {
  Coord step = 1;
  double most = 0;
  for (const CellId id : job.chip().hierarchy.cells) {
    for (const Array& array : job.chip().library.cells[id].arrays) {
      const double shots = job.shot_count_of(array.first.cell) *
                           static_cast<double>(array.columns.count * array.rows.count);
      for (const Repetition& way : {array.columns, array.rows}) {
        if (way.count == 1 || way.offset(1).*axis == 0 || shots <= most) continue;
        most = shots;
        step = std::abs(way.offset(1).*axis);
      }
    }
  }
  return step;
}

Lattice choose_lattice(const FinishedJob& job, const Rect& extent) {
  if (const std::optional<Lattice> own = lattice_of_containers(job);
      own && tiles_over(extent, own->pitch) <= kMostCheckTiles) {
    return *own;
  }
  const double tiles = std::clamp(job.shot_count() / kShotsInATile, 1.0, kMostCheckTiles / 16);
  const auto pitch_along = [&](Coord Point::*axis) {
    const Coord length = extent.high.*axis - extent.low.*axis;
    const Coord step = busiest_step(job, axis);
    return step * divide_up(divide_up(length, std::llround(std::sqrt(tiles))), step);
  };
  return {extent.low, {pitch_along(&Point::x), pitch_along(&Point::y)}};
}

}  // namespace

CheckTiling find_equal_tiles(const FinishedJob& job, const WantedLayer& wanted, Coord max_shot,
                             Coord drawn_halo, const Poll& poll) {
  Rect extent = job.extent();
  extent.include(wanted.extent());
  if (extent.is_empty()) return {};
  extent.high = extent.high + Point{1, 1};  // a window lacks its right and upper sides
  const auto [origin, pitch] = choose_lattice(job, extent);
  const auto start = [](Coord low, Coord through, Coord step) {
    return low - ((low - through) % step + step) % step;
  };
  CheckTiling tiling{.span = max_shot};
  if (tiles_over(extent, pitch) > 4) tiling.span = std::min(max_shot, std::max(pitch.x, pitch.y));

  std::map<std::pair<std::vector<Coord>, std::vector<Coord>>, std::size_t> known;
  for (Coord y = start(extent.low.y, origin.y, pitch.y); y < extent.high.y; y += pitch.y) {
    poll();
    for (Coord x = start(extent.low.x, origin.x, pitch.x); x < extent.high.x; x += pitch.x) {
      const Rect window = common_part({{x, y}, Point{x, y} + pitch}, extent);
      std::pair signature(job.signature(widened(window, tiling.span + 1)), std::vector<Coord>());
      if (!signature.first.empty())
        signature.second = wanted.signature(widened(window, drawn_halo));
      std::size_t kind = tiling.kinds.size();
      if (!signature.second.empty()) kind = known.emplace(std::move(signature), kind).first->second;
      if (kind == tiling.kinds.size()) tiling.kinds.push_back({window});
      tiling.kinds[kind].shifts.push_back(window.low - tiling.kinds[kind].first.low);
    }
  }
  return tiling;
}

}  // namespace eblow::osp::layout::check
