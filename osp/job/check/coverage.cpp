#include "osp/job/check/coverage.hpp"

#include <tbb/parallel_invoke.h>

#include <cmath>

#include "osp/job/check/counting.hpp"

namespace eblow::osp::layout::check {
namespace {

constexpr std::size_t kMostCornersOnAGrid = 600;
constexpr std::size_t kMostCornersScanned = 96;
constexpr std::size_t kFewestCornersForATask = 20'000;
constexpr double kSmallestSide = 8;

// The part of a ring on one side of a line. It winds around the same points there.
Ring cut_off(const Ring& ring, int axis, double line, double side) {
  Ring part{.is_exposed = ring.is_exposed};
  part.corners.reserve(ring.corners.size() + 2);
  Spot from = ring.corners.back();
  for (const Spot& to : ring.corners) {
    const double from_depth = (from[axis] - line) * side;
    const double to_depth = (to[axis] - line) * side;
    if (from_depth * to_depth < 0) {
      Spot crossing;
      crossing[axis] = line;
      crossing[1 - axis] =
          from[1 - axis] + (to[1 - axis] - from[1 - axis]) * from_depth / (from_depth - to_depth);
      part.add(crossing);
    }
    if (to_depth >= 0) part.add(to);
    from = to;
  }
  return part;
}

// Takes from the plot what lies beyond the line, and returns that.
Plot split_off(Plot& plot, int axis, double line) {
  Plot upper{plot.window};
  upper.window.low[axis] = plot.window.high[axis] = line;
  std::erase_if(plot.boxes, [&](Box& box) {
    if (box.area.high[axis] <= line) return false;
    upper.boxes.push_back(box);
    if (box.area.low[axis] >= line) return true;
    upper.boxes.back().area.low[axis] = box.area.high[axis] = line;
    return false;
  });
  std::erase_if(plot.rings, [&](Ring& ring) {
    if (ring.bounds.high[axis] <= line) return false;
    const bool is_beyond = ring.bounds.low[axis] >= line;
    upper.rings.push_back(is_beyond ? std::move(ring) : cut_off(ring, axis, line, 1));
    if (!is_beyond) ring = cut_off(ring, axis, line, -1);
    return is_beyond;
  });
  std::erase_if(plot.slants, [&](const Slant& slant) {
    const auto [low, high] = std::minmax(slant.from[axis], slant.to[axis]);
    if (high + kTolerance >= line) upper.slants.push_back(slant);
    return low - kTolerance > line;
  });
  return upper;
}

std::optional<Fault> examine(Plot plot) {
  std::size_t corners = 4 * plot.boxes.size();
  for (const Ring& ring : plot.rings) corners += ring.corners.size();
  if (corners == 0) return std::nullopt;
  const Spot size{plot.window.high[0] - plot.window.low[0],
                  plot.window.high[1] - plot.window.low[1]};
  const bool is_tiny = std::max(size[0], size[1]) <= kSmallestSide;
  int axis = size[0] >= size[1] ? 0 : 1;
  if (is_tiny || corners <= kMostCornersOnAGrid) {
    if (plot.slants.empty() && std::ranges::all_of(plot.rings, &Ring::is_manhattan)) {
      if (const std::optional<Verdict> verdict = count_on_grid(plot)) return *verdict;
      if (is_tiny) return count_along_lines(plot);
      if (size[0] > kSmallestSide) axis = 0;
    } else if (is_tiny || corners <= kMostCornersScanned) {
      return count_along_lines(plot);
    }
  }

  Plot upper = split_off(plot, axis, plot.window.low[axis] + std::floor(size[axis] / 2));
  std::optional<Fault> first;
  std::optional<Fault> second;
  const auto examine_lower = [&] { first = examine(std::move(plot)); };
  const auto examine_upper = [&] { second = examine(std::move(upper)); };
  if (corners >= kFewestCornersForATask) {
    tbb::parallel_invoke(examine_lower, examine_upper);
  } else {
    examine_lower();
    examine_upper();
  }
  return first ? first : second;
}

Spot to_spot(Point point) { return {static_cast<double>(point.x), static_cast<double>(point.y)}; }

void add_shapes(const Shapes& shapes, bool is_exposed, Plot& plot) {
  for (const Rect& rect : shapes.rects) {
    plot.boxes.push_back({{to_spot(rect.low), to_spot(rect.high)}, is_exposed});
  }
  for (const Contour& contour : shapes.contours) {
    Ring& ring = plot.rings.emplace_back(Ring{.is_exposed = is_exposed});
    ring.corners.reserve(contour.size());
    for_each_edge(contour, [&](Point from, Point to) {
      ring.add(to_spot(to));
      if (!is_exposed && from.x != to.x && from.y != to.y) {
        plot.slants.push_back({to_spot(from), to_spot(to)});
      }
    });
  }
}

}  // namespace

std::optional<Fault> find_coverage_fault(const Shapes& drawn, const Shapes& exposed,
                                         const Rect& window) {
  Plot plot;
  plot.boxes.reserve(drawn.rects.size() + exposed.rects.size());
  add_shapes(drawn, false, plot);
  add_shapes(exposed, true, plot);
  for (const int axis : {0, 1}) {
    plot = split_off(plot, axis, to_spot(window.low)[axis]);
    split_off(plot, axis, to_spot(window.high)[axis]);
  }
  return examine(std::move(plot));
}

}  // namespace eblow::osp::layout::check
