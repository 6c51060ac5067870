#include "osp/shots/backscatter.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "lp/support/input_error.hpp"

namespace eblow::osp::shots {
namespace {

// The correction holds four rasters, of four bytes a point: 2 GB. That is a die of 26 x 33 mm at a
// range of 8 um.
constexpr double kMostRasterPoints = 125e6;

// The corner that lies farthest in each of eight directions.
std::vector<layout::Point> extreme_corners(const layout::Geometry& geometry) {
  std::vector<layout::Point> corners;
  if (geometry.empty()) return corners;
  for (const layout::Point way :
       {layout::Point{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}, {1, -1}}) {
    layout::Point best = geometry.front().outline.front();
    for_each_edge(geometry, [&](layout::Point, layout::Point to) {
      if ((to.x - best.x) * way.x + (to.y - best.y) * way.y > 0) best = to;
    });
    if (std::ranges::count(corners, best) == 0) corners.push_back(best);
  }
  return corners;
}

}  // namespace

std::optional<Backscatter> backscatter_of(const WriterSettings& writer) {
  const Length range = writer.backscatter_range.value_or(Length{});
  const double ratio = writer.backscatter_ratio.value_or(0);
  if (range > Length{} && !writer.backscatter_ratio) {
    throw InputError({"--backscatter-range"}, "a range without a ratio gives no doses",
                     "give --backscatter-ratio too, such as 0.6");
  }
  if (ratio > 0 && !writer.backscatter_range) {
    throw InputError({"--backscatter-ratio"}, "a ratio without a range gives no doses",
                     "give --backscatter-range too, in um");
  }
  if (range == Length{} || ratio == 0) return std::nullopt;
  return Backscatter{range, ratio};
}

Rasteriser::Rasteriser(const Job& job, Length range)
    : job_(job),
      origin_(job.extent().low),
      pitch_(range.to_double() / job.unit().to_double() / kStepsInARange) {
  check_size(range);
  for (const Character& character : job.characters()) {
    cut_into_patches(character.openings, pitch_, patches_.emplace_back());
    std::vector<Spot>& probes = probes_.emplace_back();
    for (const Patch& patch : patches_.back()) probes.push_back({patch.x, patch.y});
    for (const layout::Point corner : extreme_corners(character.openings)) {
      probes.push_back(spot_of(origin_ + corner));
    }
  }
}

void Rasteriser::check_size(Length range) const {
  const Spot size = spot_of(job_.extent().high);
  const auto fits = [&](double times) {
    return Raster::points_for({size.x / times, size.y / times}) <= kMostRasterPoints;
  };
  if (fits(1)) return;
  double times = 1;
  while (!fits(times)) times *= 1.01;
  const auto um = [&](layout::Coord length) { return to_string(job_.unit() * length); };
  throw InputError(
      {"--backscatter-range"},
      fmt::format("a range of {} um on a job of {} x {} um needs a raster of more than the limit "
                  "of {:.0f} points",
                  to_string(range), um(job_.extent().width()), um(job_.extent().height()),
                  kMostRasterPoints),
      fmt::format("give the range in um, and for this job at least {:.3g}",
                  range.to_double() / kTicksPerUnit * times * 1.01));
}

Spot Rasteriser::spot_of(layout::Point point) const {
  return {static_cast<double>(point.x - origin_.x) / pitch_,
          static_cast<double>(point.y - origin_.y) / pitch_};
}

Spot Rasteriser::centre_of(const Shot& shot) const {
  const Spot centre = centre_from(origin_, shot);
  return {centre.x / pitch_, centre.y / pitch_};
}

Raster Rasteriser::blank(const layout::Rect& area) const {
  return {spot_of(area.low), spot_of(area.high)};
}

Raster Rasteriser::exposed_area(const Route& route, std::string_view phase,
                                const std::function<double(const Shot&)>& weight) const {
  const auto rasterise = [&](const Stretch& stretch) {
    const std::vector<Shot> shots = route.shots_of(stretch);
    layout::Rect area;
    for (const Shot& shot : shots) area.include(shot.bounds);
    Raster part = blank(area);
    std::vector<Patch> own;
    for (const Shot& shot : shots) {
      own.clear();
      if (!shot.corners.empty()) {
        cut_into_patches(layout::Geometry{layout::Polygon{shot.corners}}, pitch_, own);
      } else if (!shot.is_character()) {
        cut_into_patches(shot.bounds, pitch_, own);
      }
      part.add(shot.is_character() ? patches_[shot.character] : own, spot_of(shot.bounds.low),
               static_cast<float>(weight(shot)));
    }
    return part;
  };
  Raster whole = blank();
  route.walk(phase, rasterise, [&](const Raster& part) { whole.add(part); });
  return whole;
}

}  // namespace eblow::osp::shots
