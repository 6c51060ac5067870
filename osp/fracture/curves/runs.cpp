#include "osp/fracture/curves/runs.hpp"

#include <numeric>
#include <tuple>

#include "osp/fracture/trapezoids.hpp"

namespace eblow::osp::layout {
namespace {

constexpr std::size_t kNoBand = -1;

Spot spot_at(Spot from, Spot to, double y) {
  return y == to.y ? to : Spot{from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y), y};
}

Spot spot_at(const Segment& edge, Coord y) {
  return spot_at(to_spot(edge.from), to_spot(edge.to), static_cast<double>(y));
}

struct BandEnd {
  Coord y;
  double left;
  double right;
  std::size_t band;

  bool operator<(const BandEnd& other) const {
    return std::tie(y, left, right, band) < std::tie(other.y, other.left, other.right, other.band);
  }
};

std::vector<BandEnd> ends_of(const std::vector<Band>& bands, Coord Band::*height) {
  std::vector<BandEnd> ends;
  ends.reserve(bands.size());
  for (std::size_t i = 0; i < bands.size(); ++i) {
    const Coord y = bands[i].*height;
    ends.push_back({y, spot_at(bands[i].left, y).x, spot_at(bands[i].right, y).x, i});
  }
  std::sort(ends.begin(), ends.end());
  return ends;
}

// For each band, the one that goes on from its top. A step between two is a flat or ends the run;
// a fork has a step that is no edge at all.
std::vector<std::size_t> successors(const std::vector<Band>& bands, const Leeway& leeway) {
  const std::vector<BandEnd> bottoms = ends_of(bands, &Band::bottom);
  std::vector<std::size_t> next(bands.size(), kNoBand);
  auto above = bottoms.begin();
  for (const BandEnd& top : ends_of(bands, &Band::top)) {
    while (above != bottoms.end() &&
           std::pair(above->y, above->right) <= std::pair(top.y, top.left))
      ++above;
    if (above == bottoms.end() || above->y != top.y || above->left >= top.right) continue;
    const auto goes_on = [&](double from, double to) {
      return from == to || (nearest_step(from) != nearest_step(to) &&
                            leeway.is_flat({nearest_step(from), top.y}, {nearest_step(to), top.y}));
    };
    if (goes_on(top.left, above->left) && goes_on(top.right, above->right)) {
      next[top.band] = above->band;
      ++above;
    }
  }
  return next;
}

// An edge that starts below the band need not be the side's last one: a corner may touch its
// middle.
void extend(Side& side, const Segment& last, const Segment& edge, const Band& band,
            const Leeway& leeway) {
  if (!side.empty() && edge.from == last.from && edge.to == last.to) {
    side.back().at = spot_at(edge, band.top);
    return;
  }
  const Spot bottom = spot_at(edge, band.bottom);
  if (side.empty() || side.back().at.x != bottom.x) side.push_back({bottom});
  side.push_back(
      {spot_at(edge, band.top), edge.from.x == edge.to.x && !leeway.is_flat(edge.from, edge.to)});
}

}  // namespace

std::vector<Run> slice_into_runs(const Polygon& polygon, const Leeway& leeway) {
  const std::vector<Band> bands = slice_into_bands(polygon);
  const std::vector<std::size_t> next = successors(bands, leeway);
  std::vector<bool> is_taken(bands.size());
  std::vector<Run> runs;
  for (std::size_t first = 0; first < bands.size(); ++first) {  // they come by their bottoms
    if (is_taken[first]) continue;
    Run& run = runs.emplace_back();
    for (std::size_t band = first, last = first; band != kNoBand; last = band, band = next[band]) {
      is_taken[band] = true;
      extend(run.left, bands[last].left, bands[band].left, bands[band], leeway);
      extend(run.right, bands[last].right, bands[band].right, bands[band], leeway);
    }
  }
  return runs;
}

void side_between(const Side& side, Coord bottom, Coord top, Side& part) {
  const auto low = static_cast<double>(bottom);
  const auto high = static_cast<double>(top);
  auto knot = std::ranges::upper_bound(side, low, {}, [](const Knot& one) { return one.at.y; });
  part.clear();
  part.push_back({spot_at(knot[-1].at, knot->at, low)});
  for (; knot->at.y < high; ++knot) part.push_back(*knot);
  part.push_back({spot_at(knot[-1].at, knot->at, high), knot->is_firm});
}

}  // namespace eblow::osp::layout
