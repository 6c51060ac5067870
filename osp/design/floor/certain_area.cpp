#include "osp/design/floor/certain_area.hpp"

#include <utility>

#include "osp/geometry/rect_grid.hpp"
#include "osp/geometry/slabs.hpp"

namespace eblow::osp::design {
namespace {

using layout::Contour;
using layout::Coord;
using layout::Point;
using layout::Rect;
using layout::Rects;

// Of the height of a small shape. More find more of it, and take longer.
constexpr Coord kStripsInAShape = 8;

bool has_area(const Rect& rect) { return rect.low.x < rect.high.x && rect.low.y < rect.high.y; }

// The stretch of a strip that an edge passes through, and what it adds to the winding number.
struct StripCrossing {
  Coord strip = 0;
  Coord left = 0;
  Coord right = 0;
  int winding = 0;

  auto operator<=>(const StripCrossing&) const = default;
};

// Strip i runs from `bottom + i * pitch` up by `height`.
struct StripRows {
  Coord bottom = 0;
  Coord pitch = 0;
  Coord height = 0;
  Coord count = 0;
};

void add_crossings(Point from, Point to, const StripRows& rows,
                   std::vector<StripCrossing>& crossings) {
  const int sense = from.y < to.y ? 1 : -1;
  if (sense < 0) std::swap(from, to);
  // Off by less than a step, and exact if the edge is upright.
  const auto x_at = [&](Coord y) {
    return from.x +
           static_cast<Coord>(layout::WideCoord{to.x - from.x} * (y - from.y) / (to.y - from.y));
  };
  const Coord error = from.x != to.x ? 1 : 0;
  const Coord below = from.y - rows.height - rows.bottom;
  for (Coord strip = below < 0 ? 0 : below / rows.pitch + 1; strip < rows.count; ++strip) {
    const Coord y = rows.bottom + strip * rows.pitch;
    if (y >= to.y) break;
    const Coord first = y <= from.y ? from.x : x_at(y);
    const Coord last = y + rows.height >= to.y ? to.x : x_at(y + rows.height);
    crossings.push_back({strip, std::min(first, last) - error, std::max(first, last) + error,
                         from.y <= y ? sense : 0});
  }
}

// Adds rectangles that lie at least `depth` inside the contour. Between the edges that pass through
// a strip, the winding number is that along its lower side.
void add_strips(const Contour& contour, const Rect& window, Coord depth, Strips strips,
                Rects& inside) {
  const Rect inner = layout::widened(layout::bounds(contour), -depth);
  if (!has_area(inner) || !layout::overlaps(inner, window)) return;
  const Rect part = layout::common_part(inner, window);
  const Coord pitch = std::clamp(inner.height() / kStripsInAShape, Coord{1}, strips.pitch);
  const StripRows rows{part.low.y - depth, pitch, (strips.abut ? pitch : 1) + 2 * depth,
                       layout::divide_up(part.height(), pitch)};
  std::vector<StripCrossing> crossings;
  layout::for_each_edge(contour,
                        [&](Point from, Point to) { add_crossings(from, to, rows, crossings); });
  std::ranges::sort(crossings);

  int winding = 0;  // it is back at 0 after each strip
  Coord left = 0;
  for (std::size_t i = 0; i < crossings.size(); ++i) {
    const StripCrossing& crossing = crossings[i];
    const Coord y = rows.bottom + crossing.strip * pitch;
    const Rect rect = layout::widened({{left, y}, {crossing.left, y + rows.height}}, -depth);
    if (winding != 0 && has_area(rect)) inside.push_back(rect);
    const bool is_first = i == 0 || crossings[i - 1].strip != crossing.strip;
    left = is_first ? crossing.right : std::max(left, crossing.right);
    winding += crossing.winding;
  }
}

// Which of the rectangles may merge with a slanted shape: one that is here, or one out of sight.
std::vector<bool> may_join_slanted(Rects rects, const std::vector<Contour>& slanted,
                                   const Rect& seen) {
  const std::size_t count = rects.size();
  for (const Contour& contour : slanted) rects.push_back(layout::bounds(contour));
  DisjointSets clusters = layout::cluster(rects, [](const Rect&, const Rect&) { return true; });
  std::vector<bool> is_loose(rects.size());
  for (std::size_t i = 0; i < rects.size(); ++i) {
    if (i >= count || !layout::holds(layout::widened(seen, -1), rects[i]))
      is_loose[clusters.root(i)] = true;
  }
  for (std::size_t i = 0; i < count; ++i) is_loose[i] = is_loose[clusters.root(i)];
  return is_loose;
}

}  // namespace

Rects certain_area(layout::Shapes shapes, const Rect& seen, const Rect& window, Leeway leeway,
                   Strips strips, const Poll& poll) {
  Rects rects = std::move(shapes.rects);
  std::vector<Contour> slanted;
  for (Contour& contour : shapes.contours) {
    if (layout::is_manhattan(contour)) {
      layout::add_slabs(contour, rects);
    } else {
      slanted.push_back(std::move(contour));
    }
  }
  poll();
  const Coord loose_depth = leeway.rounding + leeway.tolerance;
  const std::vector<bool> is_loose = leeway.tolerance > 0 ? may_join_slanted(rects, slanted, seen)
                                                          : std::vector<bool>(rects.size());
  for (std::size_t i = 0; i < rects.size(); ++i) {
    rects[i] = layout::widened(layout::common_part(rects[i], seen),
                               is_loose[i] ? -loose_depth : -leeway.rounding);
  }
  for (const Contour& contour : slanted) {
    poll();
    add_strips(contour, window, loose_depth, strips, rects);
  }
  for (Rect& rect : rects) rect = layout::common_part(rect, window);
  std::erase_if(rects, [](const Rect& rect) { return !has_area(rect); });
  return rects;
}

}  // namespace eblow::osp::design
