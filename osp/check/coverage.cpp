#include "osp/check/coverage.hpp"

#include <cmath>
#include <tuple>

#include "osp/check/counting.hpp"

namespace eblow::osp::layout::check {
namespace {

constexpr std::size_t kMostCornersOnAGrid = 600;
constexpr std::size_t kMostCornersScanned = 160;
constexpr double kSmallestSide = 8;

// Takes from the plot what lies beyond the line, and returns that.
Plot split_off(Plot& plot, int axis, double line) {
  Plot upper{plot.window};
  upper.window.low[axis] = plot.window.high[axis] = line;
  std::erase_if(plot.boxes, [&](CountedRect& box) {
    if (box.area.high[axis] <= line) return false;
    upper.boxes.push_back(box);
    if (box.area.low[axis] >= line) return true;
    upper.boxes.back().area.low[axis] = box.area.high[axis] = line;
    return false;
  });
  std::erase_if(plot.rings, [&](Ring& ring) {
    if (ring.bounds.high[axis] <= line) return false;
    if (ring.bounds.low[axis] >= line) {
      upper.rings.push_back(std::move(ring));
      return true;
    }
    upper.rings.push_back(ring.cut_off(axis, line, 1));
    ring = ring.cut_off(axis, line, -1);
    return false;
  });
  std::erase_if(plot.slants, [&](const Slant& slant) {
    const auto [low, high] = std::minmax(slant.from[axis], slant.to[axis]);
    if (high + slant.reach >= line) upper.slants.push_back(slant);
    return low - slant.reach > line;
  });
  return upper;
}

std::size_t count_corners(const Plot& plot) {
  std::size_t corners = 4 * plot.boxes.size();
  for (const Ring& ring : plot.rings) corners += ring.corners.size();
  return corners;
}

// How often a ring winds around all within its bounds, if it runs along them only.
std::optional<long> winding_along_bounds(const Ring& ring) {
  const Area& box = ring.bounds;
  double lower_side = 0;
  Spot from = ring.corners.back();
  for (const Spot& to : ring.corners) {
    const auto runs_along = [&](int axis) {
      return from[axis] == to[axis] && (to[axis] == box.low[axis] || to[axis] == box.high[axis]);
    };
    if (!runs_along(0) && !runs_along(1)) return std::nullopt;
    if (runs_along(1) && to[1] == box.low[1]) lower_side += to[0] - from[0];
    from = to;
  }
  return lower_side == 0 ? 0 : std::lround(lower_side / (box.high[0] - box.low[0]));
}

// Halving never parts shapes that were drawn on top of each other. This drops the copies, and what
// the largest drawn box hides.
void thin_out_drawn(Plot& plot) {
  std::erase_if(plot.rings, [&](const Ring& ring) {
    const std::optional<long> winding = winding_along_bounds(ring);
    if (winding.value_or(0) != 0) plot.boxes.push_back({ring.bounds, ring.is_exposed});
    return winding.has_value();
  });
  const auto drop_copies = [](auto& shapes, const auto& key) {
    std::ranges::sort(shapes, {}, key);
    const auto are_copies = [&](const auto& a, const auto& b) {
      return !a.is_exposed && key(a) == key(b);
    };
    shapes.erase(std::unique(shapes.begin(), shapes.end(), are_copies), shapes.end());
  };
  drop_copies(plot.rings, [](const Ring& ring) { return std::tie(ring.is_exposed, ring.corners); });
  drop_copies(plot.boxes, [](const CountedRect& box) {
    return std::tie(box.is_exposed, box.area.low, box.area.high);
  });
  if (plot.boxes.empty() || plot.boxes.front().is_exposed) return;

  const CountedRect largest = std::ranges::max(plot.boxes, {}, [](const CountedRect& box) {
    const auto& [low, high] = box.area;
    return box.is_exposed ? -1 : (high[0] - low[0]) * (high[1] - low[1]);
  });
  const auto is_hidden = [&](const Area& area) {
    const auto& [low, high] = largest.area;
    return low[0] <= area.low[0] && low[1] <= area.low[1] && area.high[0] <= high[0] &&
           area.high[1] <= high[1];
  };
  std::erase_if(plot.boxes,
                [&](const CountedRect& box) { return !box.is_exposed && is_hidden(box.area); });
  std::erase_if(plot.rings,
                [&](const Ring& ring) { return !ring.is_exposed && is_hidden(ring.bounds); });
  plot.boxes.push_back(largest);
}

void examine(Plot plot, Coverage& coverage) {
  const std::size_t corners = count_corners(plot);
  if (corners == 0) return;
  const Spot size{plot.window.high[0] - plot.window.low[0],
                  plot.window.high[1] - plot.window.low[1]};
  const bool is_tiny = std::max(size[0], size[1]) <= kSmallestSide;
  int axis = size[0] >= size[1] ? 0 : 1;
  if (is_tiny || corners <= kMostCornersOnAGrid) {
    if (plot.slants.empty() && std::ranges::all_of(plot.rings, &Ring::is_manhattan)) {
      if (count_on_grid(plot, coverage)) return;
      if (is_tiny) return count_along_lines(plot, coverage);
      if (size[0] > kSmallestSide) axis = 0;
    } else if (is_tiny || corners <= kMostCornersScanned) {
      return count_along_lines(plot, coverage);
    }
  }

  Plot upper = split_off(plot, axis, plot.window.low[axis] + std::floor(size[axis] / 2));
  if (2 * (count_corners(plot) + count_corners(upper)) > 3 * corners) {
    thin_out_drawn(plot);
    thin_out_drawn(upper);
  }
  examine(std::move(plot), coverage);
  examine(std::move(upper), coverage);
}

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

Coverage compare_coverage(const Shapes& drawn, const Shapes& exposed, const Rect& window,
                          const Leeway& leeway) {
  Plot plot;
  plot.boxes.reserve(drawn.rects.size() + exposed.rects.size());
  add_shapes(drawn, false, plot);
  add_shapes(exposed, true, plot);
  for (const auto& [from, to] : leeway.edges) {
    plot.slants.push_back(
        {to_spot(from), to_spot(to), static_cast<double>(leeway.tolerance + kRounding)});
  }
  for (const Slant& doubt : leeway.doubts) {
    plot.slants.emplace_back(doubt).reach += static_cast<double>(leeway.tolerance);
  }
  for (const int axis : {0, 1}) {
    plot = split_off(plot, axis, to_spot(window.low)[axis]);
    split_off(plot, axis, to_spot(window.high)[axis]);
  }
  Coverage coverage;
  examine(std::move(plot), coverage);
  return coverage;
}

std::optional<Fault> find_coverage_fault(const Shapes& drawn, const Shapes& exposed,
                                         const Rect& window) {
  const Coverage coverage = compare_coverage(drawn, exposed, window);
  if (coverage.flaws.empty()) return std::nullopt;
  const auto& [rule, where] = coverage.flaws.front();
  return Fault{std::string(text_of(rule).finding), where.low};
}

}  // namespace eblow::osp::layout::check
