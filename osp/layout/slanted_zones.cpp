#include "osp/layout/slanted_zones.hpp"

#include <map>
#include <tuple>

#include "osp/geometry/rect_grid.hpp"
#include "osp/geometry/slabs.hpp"

namespace eblow::osp::layout {
namespace {

Point nearest_in(const Rect& area, Point point) {
  return {std::clamp(point.x, area.low.x, area.high.x),
          std::clamp(point.y, area.low.y, area.high.y)};
}

// Empty unless the edge is slanted.
Rect slant_bounds(Point from, Point to) {
  Rect box;
  if (from.x == to.x || from.y == to.y) return box;
  box.include(from);
  box.include(to);
  return box;
}

// Each slanted edge becomes one stair, so the area is right outside the bounds of those edges.
void add_as_stairs(const Contour& contour, const Rect& area, Rects& rects) {
  Contour stairs;
  for_each_edge(contour, [&](Point from, Point to) {
    stairs.push_back(nearest_in(area, {to.x, from.y}));
    stairs.push_back(nearest_in(area, to));
  });
  add_slabs(simplified(stairs), rects);
}

bool fits_in(const Rect& box, Coord side) { return std::max(box.width(), box.height()) <= side; }

bool has_priority(const Rect& a, const Rect& b) {
  return std::tuple(b.width() + b.height(), a.low, a.high) <
         std::tuple(a.width() + a.height(), b.low, b.high);
}

}  // namespace

Shapes sorted_by_slant(Shapes shapes, const Rect& area) {
  Shapes sorted{clipped(shapes.rects, area)};
  for (Contour& contour : shapes.contours) {
    if (!is_manhattan(contour)) {
      sorted.contours.push_back(std::move(contour));
    } else if (holds(area, bounds(contour))) {
      add_slabs(contour, sorted.rects);
    } else {
      add_as_stairs(contour, area, sorted.rects);
    }
  }
  return sorted;
}

void add_zones(const Contour& contour, ZoneSizes sizes, const Rect& area, Rects& zones,
               Rects& rects) {
  const Rect whole = widened(bounds(contour), sizes.margin);
  if (fits_in(whole, sizes.side)) return zones.push_back(whole);
  add_as_stairs(contour, area, rects);
  const Point squares{divide_up(whole.width(), sizes.side), divide_up(whole.height(), sizes.side)};
  const Point pitch{divide_up(whole.width(), squares.x), divide_up(whole.height(), squares.y)};
  const auto squares_under = [&](const Rect& box) {
    const Point low = nearest_in(whole, box.low) - whole.low;
    const Point high = nearest_in(whole, box.high) - whole.low;
    return Rect{{low.x / pitch.x, low.y / pitch.y}, {high.x / pitch.x, high.y / pitch.y}};
  };
  const Rect wanted = squares_under(widened(area, 1));
  std::map<Point, Rect> found;
  for_each_edge(contour, [&](Point from, Point to) {
    if (slant_bounds(from, to).is_empty()) return;
    const Rect near = widened(slant_bounds(from, to), sizes.margin);
    const Rect range = common_part(squares_under(near), wanted);
    for (Point at = range.low; at.y <= range.high.y; ++at.y) {
      for (at.x = range.low.x; at.x <= range.high.x; ++at.x) {
        const Point low = whole.low + Point{at.x * pitch.x, at.y * pitch.y};
        const Rect square{low, low + pitch};
        if (overlaps(near, square)) found[at].include(common_part(near, square));
      }
    }
  });
  for (const auto& [square, zone] : found) zones.push_back(zone);
}

std::vector<ZoneGroup> group_zones(const Rects& zones, Coord side, const Rect& window) {
  std::vector<ZoneGroup> groups;
  if (zones.empty()) return groups;
  const auto add_each = [&](const Rects& members) {
    const RectGrid grid(members);
    for (const Rect& zone : members) {
      if (!touches(zone, window)) continue;
      Rects taken;
      const bool is_hidden = !grid.for_each_overlapping(zone, [&](std::size_t, const Rect& other) {
        if (!has_priority(other, zone)) return true;
        taken.push_back(other);
        return !holds(other, zone);
      });
      if (is_hidden) continue;
      if (Rects own = subtract({zone}, taken); !own.empty()) {
        groups.push_back({{bounds_of(own)}, std::move(own)});
      }
    }
  };
  const auto always = [](const Rect&, const Rect&) { return true; };
  cluster(zones, always).for_each_set(zones, [&](Rects& members) {
    std::ranges::sort(members, has_priority);
    members.erase(std::unique(members.begin(), members.end()), members.end());
    const Rect box = bounds_of(members);
    if (!fits_in(box, side)) {
      add_each(members);
    } else if (touches(box, window)) {
      groups.push_back({members, members});
    }
  });
  return groups;
}

Contour trimmed(const Contour& contour, const Rect& area) {
  if (holds(area, bounds(contour))) return contour;
  Contour kept;
  for_each_edge(contour, [&](Point from, Point to) {
    const Point end = nearest_in(area, to);
    if (const Rect box = slant_bounds(from, to); !box.is_empty() && touches(box, area)) {
      kept.insert(kept.end(), {{nearest_in(area, from).x, from.y}, from, to, {end.x, to.y}});
    }
    if (kept.empty() || kept.back() != end) kept.push_back(end);
  });
  return simplified(kept);
}

}  // namespace eblow::osp::layout
