#include "osp/check/leeway.hpp"

#include <set>

#include "osp/geometry/booleans.hpp"
#include "osp/geometry/rect_grid.hpp"
#include "osp/layout/workload.hpp"

namespace eblow::osp::layout::check {
namespace {

// A polygon of more shapes than this, none of them slanted, is taken to be Manhattan.
constexpr std::size_t kMostShapesFollowed = 20'000;
// The rectangles of a derived layer may end at a window, so each look must reach farther.
constexpr Coord kStride = 4096;

bool is_slanted(const Contour& contour) { return !is_manhattan(contour); }

// Merges the shapes whose bounds join them to a slanted one or to a seed.
Geometry merge_around(const WantedLayer& wanted, const Shapes& drawn, const Rects& seeds) {
  Rects boxes = drawn.rects;
  for (const Contour& contour : drawn.contours) boxes.push_back(bounds(contour));
  const std::size_t shapes = boxes.size();
  boxes.insert(boxes.end(), seeds.begin(), seeds.end());
  DisjointSets clusters = cluster(boxes, [](const Rect&, const Rect&) { return true; });
  std::vector<bool> is_needed(boxes.size());
  for (std::size_t i = drawn.rects.size(); i < boxes.size(); ++i) {
    if (i >= shapes || is_slanted(drawn.contours[i - drawn.rects.size()])) {
      is_needed[clusters.root(i)] = true;
    }
  }
  Shapes needed;
  for (std::size_t i = 0; i < shapes; ++i) {
    if (!is_needed[clusters.root(i)]) continue;
    if (i < drawn.rects.size()) {
      needed.rects.push_back(boxes[i]);
    } else {
      needed.contours.push_back(drawn.contours[i - drawn.rects.size()]);
    }
  }
  check_crossings(wanted.chip().library, wanted.chip().top(), needed);
  return merge(needed);
}

// Follows a Manhattan polygon from shape to shape, however far it runs.
bool leads_to_a_slant(const WantedLayer& wanted, const Polygon& polygon) {
  Rects open = slice_into_rects(polygon);
  std::set<std::pair<Point, Point>> seen;
  while (!open.empty() && seen.size() < kMostShapesFollowed) {
    const Rect from = open.back();
    open.pop_back();
    Shapes near = wanted.gather(widened(from, kStride)).shapes;
    for (const Contour& contour : near.contours) {
      if (!touches(bounds(contour), from)) continue;
      for (const Polygon& part : merge({.contours = {contour}})) {
        if (is_manhattan(part)) {
          for (const Rect& rect : slice_into_rects(part)) near.rects.push_back(rect);
        } else if (!clip(part, widened(from, 1)).empty()) {
          return true;
        }
      }
    }
    for (const Rect& rect : near.rects) {
      if (touches(rect, from) && seen.emplace(rect.low, rect.high).second) open.push_back(rect);
    }
  }
  return false;
}

}  // namespace

// Only where that leaves flaws does it ask whether a polygon has its slanted edge farther away.
LeewayCoverage compare_within_tolerance(const WantedLayer& wanted, const WantedShapes& around,
                                        const Shapes& exposed, const Rect& window,
                                        Coord tolerance) {
  const Shapes& drawn = around.shapes;
  Leeway leeway{.tolerance = tolerance, .doubts = around.doubts};
  const auto let_move = [&](const Polygon& polygon) {
    for_each_edge(polygon, [&](Point from, Point to) { leeway.edges.emplace_back(from, to); });
  };
  if (tolerance > 0 && std::ranges::any_of(drawn.contours, is_slanted)) {
    for (const Polygon& polygon : merge_around(wanted, drawn, {})) {
      if (!is_manhattan(polygon)) let_move(polygon);
    }
  }
  Coverage coverage = compare_coverage(drawn, exposed, window, leeway);
  if (tolerance == 0 || coverage.flaws.empty()) return {std::move(coverage)};

  Rects seeds;
  for (const Coverage::Flaw& flaw : coverage.flaws) {
    seeds.push_back(widened(flaw.where, tolerance + kRounding));
  }
  const RectTree flawed(seeds);
  const std::size_t known = leeway.edges.size();
  for (const Polygon& polygon : merge_around(wanted, drawn, seeds)) {
    const Rect box = bounds(polygon);
    if (!is_manhattan(polygon) || holds(widened(window, -1), box) ||
        flawed.for_each_touching(box, [](std::size_t) { return false; })) {
      continue;
    }
    if (leads_to_a_slant(wanted, polygon)) let_move(polygon);
  }
  if (leeway.edges.size() == known) return {std::move(coverage)};
  return {compare_coverage(drawn, exposed, window, leeway), true};
}

}  // namespace eblow::osp::layout::check
