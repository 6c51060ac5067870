#include "osp/fracture/contours.hpp"

#include <array>
#include <cmath>
#include <span>
#include <utility>

#include "osp/geometry/rect_tree.hpp"
#include "osp/geometry/slabs.hpp"

namespace eblow::osp::layout {
namespace {

// Replaces the edges along one axis by what is left of them when opposite ones cancel.
void cancel_along(std::vector<Segment>& edges, Coord Point::*along, Coord Point::*across) {
  std::vector<std::pair<Point, int>> ends;  // (across, along), and the change in the flow there
  std::erase_if(edges, [&](const Segment& edge) {
    if (edge.from.*across != edge.to.*across) return false;
    ends.push_back({{edge.from.*across, edge.from.*along}, 1});
    ends.push_back({{edge.to.*across, edge.to.*along}, -1});
    return true;
  });
  std::sort(ends.begin(), ends.end());
  int flow = 0;
  for (std::size_t i = 0; i + 1 < ends.size(); ++i) {
    flow += ends[i].second;
    if (ends[i].first == ends[i + 1].first) continue;
    Segment edge;
    edge.from.*across = edge.to.*across = ends[i].first.x;
    edge.from.*along = ends[i].first.y;
    edge.to.*along = ends[i + 1].first.y;
    if (flow < 0) std::swap(edge.from, edge.to);
    edges.insert(edges.end(), std::abs(flow), edge);
  }
}

// Grows with the angle by which the way turns left, from -2 to 2. It needs no trigonometry.
double leftness(const Segment& in, const Segment& out) {
  const Point a = in.to - in.from;
  const Point b = out.to - out.from;
  const auto product = [](Coord p, Coord q) {
    return static_cast<double>(p) * static_cast<double>(q);
  };
  const double dot = product(a.x, b.x) + product(a.y, b.y);
  const double cross = product(a.x, b.y) - product(a.y, b.x);
  return std::copysign(1 - dot / (std::abs(dot) + std::abs(cross)), cross);
}

// Always the leftmost way on, which keeps areas that touch at a point apart.
std::vector<Contour> to_loops(std::vector<Segment> edges) {
  std::sort(edges.begin(), edges.end(), [](const Segment& a, const Segment& b) {
    return std::pair(a.from, a.to) < std::pair(b.from, b.to);
  });
  std::vector<bool> is_used(edges.size());
  std::vector<Contour> loops;
  for (std::size_t first = 0; first < edges.size(); ++first) {
    Contour loop;
    for (std::size_t at = first; !is_used[at];) {
      is_used[at] = true;
      const Segment& in = edges[at];
      loop.push_back(in.from);
      double best = -3;
      auto out = std::ranges::lower_bound(edges, in.to, {}, &Segment::from);
      for (; out != edges.end() && out->from == in.to; ++out) {
        const std::size_t next = out - edges.begin();
        if ((is_used[next] && next != first) || leftness(in, *out) <= best) continue;
        best = leftness(in, *out);
        at = next;
      }
    }
    if (loop = simplified(loop); !loop.empty()) loops.push_back(std::move(loop));
  }
  return loops;
}

// Asks of the middle of the hole's first edge, since its corners may lie on the outline.
bool surrounds(const Contour& outline, const Contour& hole) {
  const Point probe = hole[0] + hole[1];
  bool is_inside = false;
  for_each_edge(outline, [&](Point from, Point to) {
    if ((2 * from.y > probe.y) == (2 * to.y > probe.y)) return;
    if ((turn(from * 2, to * 2, probe) > 0) == (to.y > from.y)) is_inside = !is_inside;
  });
  return is_inside;
}

// Calls visit(from, to) for the parts of an edge between the lines.
template <typename Visit>
void split_edge(Point from, Point to, Coord Point::*axis, std::span<const Coord> lines,
                const Visit& visit) {
  const auto first = std::ranges::upper_bound(lines, std::min(from.*axis, to.*axis));
  const auto end = std::ranges::lower_bound(lines, std::max(from.*axis, to.*axis));
  Point last = from;
  for (std::ptrdiff_t i = 0; i < end - first; ++i) {
    const Coord line = from.*axis < to.*axis ? first[i] : end[-1 - i];
    const Point next = axis == &Point::y ? Point{x_at({from, to}, line), line}
                                         : Point{line, x_at({flipped(from), flipped(to)}, line)};
    visit(std::exchange(last, next), next);
  }
  visit(last, to);
}

}  // namespace

Coord x_at(const Segment& segment, Coord y) {
  const auto [low, high] = std::minmax(segment.from, segment.to);
  const Coord twice =
      multiply_divide(2 * (high.x - low.x), std::abs(y - low.y), std::abs(high.y - low.y));
  return low.x + (twice + 1) / 2;
}

Geometry trace(std::vector<Segment> edges) {
  cancel_along(edges, &Point::x, &Point::y);
  cancel_along(edges, &Point::y, &Point::x);
  Geometry polygons;
  std::vector<Rect> boxes;
  std::vector<Contour> holes;
  for (Contour& loop : to_loops(std::move(edges))) {
    if (area(loop) < 0) {
      holes.push_back(std::move(loop));
    } else {
      boxes.push_back(bounds(loop));
      polygons.push_back({std::move(loop)});
    }
  }
  const RectTree tree(holes.empty() ? std::vector<Rect>{} : boxes);
  for (Contour& hole : holes) {
    std::vector<std::size_t> around;
    const Rect box = bounds(hole);
    tree.for_each_touching(box, [&](std::size_t polygon, const Rect& outer) {
      if (holds(outer, box)) around.push_back(polygon);
      return true;
    });
    if (around.size() > 1) {
      std::erase_if(around, [&](std::size_t i) { return !surrounds(polygons[i].outline, hole); });
    }
    // A loop that nothing surrounds is a sliver which rounding has turned over.
    if (around.empty()) continue;
    const auto size = [&](std::size_t i) { return boxes[i].width() + boxes[i].height(); };
    polygons[std::ranges::min(around, {}, size)].holes.push_back(std::move(hole));
  }
  return polygons;
}

Geometry put_together(const Geometry& parts) {
  std::vector<Segment> edges;
  for_each_edge(parts, [&](Point from, Point to) { edges.push_back({from, to}); });
  return trace(std::move(edges));
}

// Each band gets its parts of the edges, and along its lower line the way from each point that
// leaves it back to a fixed point; likewise along its upper line. Those ways cancel in the gaps.
Geometry cut_across(const Polygon& polygon, Coord Point::*axis, const std::vector<Coord>& lines) {
  std::vector<std::vector<Segment>> bands(lines.size() + 1);
  for_each_edge(polygon, [&](Point whole_from, Point whole_to) {
    split_edge(whole_from, whole_to, axis, lines, [&](Point from, Point to) {
      const Coord low = std::min(from.*axis, to.*axis);
      const std::size_t band = std::ranges::upper_bound(lines, low) - lines.begin();
      if (from.*axis == to.*axis && band > 0 && lines[band - 1] == low) return;
      bands[band].push_back({from, to});
      const auto is_on_line = [&](Point point) {
        return (band > 0 && lines[band - 1] == point.*axis) ||
               (band < lines.size() && lines[band] == point.*axis);
      };
      const auto fixed_point = [&](Point point) {
        Point fixed = polygon.outline[0];
        fixed.*axis = point.*axis;
        return fixed;
      };
      if (is_on_line(from)) bands[band].push_back({fixed_point(from), from});
      if (is_on_line(to)) bands[band].push_back({to, fixed_point(to)});
    });
  });
  Geometry parts;
  for (std::vector<Segment>& band : bands) {
    for (Polygon& part : trace(std::move(band))) parts.push_back(std::move(part));
  }
  return parts;
}

Contour clamped(const Contour& contour, const Rect& window) {
  Contour result = contour;
  for (Coord Point::*const axis : {&Point::x, &Point::y}) {
    const std::array lines{window.low.*axis, window.high.*axis};
    Contour next;
    for_each_edge(result, [&](Point from, Point to) {
      split_edge(from, to, axis, lines, [&](Point, Point end) {
        end.*axis = std::clamp(end.*axis, lines[0], lines[1]);
        next.push_back(end);
      });
    });
    result = simplified(next);
  }
  return result;
}

}  // namespace eblow::osp::layout
