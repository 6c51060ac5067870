#include "osp/fracture/curves/narrows.hpp"

#include <numbers>
#include <optional>

#include "osp/fracture/curves/spot.hpp"
#include "osp/geometry/rect_tree.hpp"

namespace eblow::osp::layout {
namespace {

// Rounding moves a corner by 0.71 steps at most, and the chord that it is measured from as much.
constexpr double kZigzag = 1.5;
// On an outline that repeats, the work grows with the square of this.
constexpr std::size_t kCornersSmoothedTogether = 256;

// Douglas and Peucker's method, from the least corner.
Contour smoothed_ring(Contour ring) {
  if (is_manhattan(ring)) return ring;
  std::rotate(ring.begin(), std::min_element(ring.begin(), ring.end()), ring.end());
  ring.push_back(ring.front());
  Contour kept;
  std::vector<std::size_t> ends{ring.size() - 1};
  for (std::size_t block = (ring.size() - 1) / kCornersSmoothedTogether; block > 1; --block) {
    ends.push_back((block - 1) * kCornersSmoothedTogether);
  }
  for (std::size_t start = 0; !ends.empty();) {
    const Spot chord = to_spot(ring[ends.back()] - ring[start]);
    std::pair<double, std::size_t> farthest{kZigzag, 0};
    for (std::size_t i = start + 1; i < ends.back(); ++i) {
      const double distance = distance_to_edge(to_spot(ring[i] - ring[start]), {}, chord);
      if (distance > farthest.first) farthest = {distance, i};
    }
    if (farthest.second > 0) {
      ends.push_back(farthest.second);
      continue;
    }
    kept.push_back(ring[start]);
    start = ends.back();
    ends.pop_back();
  }
  ring.pop_back();
  return kept.size() < 3 ? ring : kept;
}

struct LooseEdge {
  Spot from;
  Spot to;
};

// The part of an edge where a linear measure, given at its ends, is above 0.
std::optional<LooseEdge> positive_part(const LooseEdge& edge, double at_from, double at_to) {
  constexpr double kNothing = 1e-6;
  if (std::max(at_from, at_to) < kNothing) return std::nullopt;
  if (std::min(at_from, at_to) >= 0) return edge;
  const Spot zero = edge.from + (edge.to - edge.from) * (at_from / (at_from - at_to));
  return at_from < 0 ? LooseEdge{zero, edge.to} : LooseEdge{edge.from, zero};
}

// The part of an edge that lies on one side of another, and within `width` of it.
std::optional<LooseEdge> part_before(const LooseEdge& edge, const LooseEdge& other, double side,
                                     double width) {
  const double length = length_of(other.to - other.from);
  const Spot along = (other.to - other.from) * (1 / length);
  std::optional<LooseEdge> part = edge;
  const auto keep = [&](const auto& measure) {
    if (!part) return;
    part = positive_part(*part, measure(part->from - other.from), measure(part->to - other.from));
  };
  keep([&](Spot at) { return side * cross(along, at); });
  keep([&](Spot at) { return width - side * cross(along, at); });
  keep([&](Spot at) { return dot(along, at) + width; });
  keep([&](Spot at) { return length + width - dot(along, at); });
  return part;
}

// Of edges that do not cross.
double distance_between(const LooseEdge& a, const LooseEdge& b) {
  return std::min({distance_to_edge(a.from, b.from, b.to), distance_to_edge(a.to, b.from, b.to),
                   distance_to_edge(b.from, a.from, a.to), distance_to_edge(b.to, a.from, a.to)});
}

struct OwnedEdge {
  Segment segment;
  std::size_t polygon;

  LooseEdge seen_from(Point origin) const {
    return {to_spot(segment.from - origin), to_spot(segment.to - origin)};
  }
};

// Calls visit(edge, edge) for each two that may lie within `distance` of each other.
template <typename Visit>
void for_each_near_pair(const Geometry& geometry, double distance, const Visit& visit) {
  std::vector<OwnedEdge> edges;
  Rects boxes;
  for (std::size_t i = 0; i < geometry.size(); ++i) {
    for_each_edge(geometry[i], [&](Point from, Point to) {
      edges.push_back({{from, to}, i});
      boxes.push_back(widened(bounds(Segment{from, to}), static_cast<Coord>(distance / 2) + 1));
    });
  }
  RectTree(boxes).for_each_touching_pair(
      [&](std::size_t a, std::size_t b) { visit(edges[a], edges[b]); });
}

}  // namespace

Polygon smoothed(const Polygon& polygon) {
  Polygon smooth{smoothed_ring(polygon.outline)};
  for (const Contour& hole : polygon.holes) smooth.holes.push_back(smoothed_ring(hole));
  return smooth;
}

std::vector<Narrow> find_narrows(const Geometry& geometry, Across across, double width,
                                 double degrees) {
  std::vector<Narrow> narrows;
  if (width <= 0) return narrows;
  const double least_cosine = std::cos(degrees * std::numbers::pi / 180);
  const double side = across == Across::area ? 1 : -1;
  for_each_near_pair(geometry, width, [&](const OwnedEdge& one, const OwnedEdge& other) {
    const Point origin = one.segment.from;
    const LooseEdge a = one.seen_from(origin);
    const LooseEdge b = other.seen_from(origin);
    const double opposition = dot(a.to - a.from, b.from - b.to);
    if (opposition <= 0 || (across == Across::area && one.polygon != other.polygon) ||
        opposition < least_cosine * length_of(a.to - a.from) * length_of(b.to - b.from)) {
      return;
    }
    const std::optional<LooseEdge> near_a = part_before(a, b, side, width);
    const std::optional<LooseEdge> near_b = part_before(b, a, side, width);
    if (!near_a || !near_b || distance_between(*near_a, *near_b) >= width) return;
    Narrow narrow{one.segment, other.segment, {}, distance_between(*near_a, *near_b)};
    for (const Spot end : {near_a->from, near_a->to, near_b->from, near_b->to}) {
      narrow.where.include(nearest_point(end) + origin);
    }
    narrows.push_back(narrow);
  });
  return narrows;
}

std::vector<std::pair<std::size_t, std::size_t>> close_pairs(const Geometry& geometry,
                                                             double distance) {
  std::vector<std::pair<std::size_t, std::size_t>> pairs;
  for_each_near_pair(geometry, distance, [&](const OwnedEdge& one, const OwnedEdge& other) {
    const Point origin = one.segment.from;
    if (one.polygon != other.polygon &&
        distance_between(one.seen_from(origin), other.seen_from(origin)) < distance) {
      pairs.emplace_back(std::minmax(one.polygon, other.polygon));
    }
  });
  std::sort(pairs.begin(), pairs.end());
  pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
  return pairs;
}

}  // namespace eblow::osp::layout
