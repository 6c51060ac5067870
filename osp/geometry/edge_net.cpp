#include "osp/geometry/edge_net.hpp"

#include <numeric>
#include <tuple>
#include <utility>

#include "lp/support/input_error.hpp"
#include "osp/geometry/rect_tree.hpp"

namespace eblow::osp::layout {
namespace {

// A product of three such lengths fits in 128 bits.
constexpr Coord kLongestCrossingEdge = Coord{1} << 40;

Rect rect_between(Point a, Point b) {
  return {{std::min(a.x, b.x), std::min(a.y, b.y)}, {std::max(a.x, b.x), std::max(a.y, b.y)}};
}

// How an edge passes the pixel of a grid point, which holds all that rounds to it. The edge's own
// ends do not count.
enum class Passage { none, through_centre, off_centre };

Passage passage(Point from, Point to, Point centre) {
  if (centre == from || centre == to || !touches(rect_between(from, to), {centre, centre})) {
    return Passage::none;
  }
  const Point way = to - from;
  const WideCoord side = cross(way, centre - from);
  if (side == 0) return Passage::through_centre;
  const WideCoord excess = 2 * (side < 0 ? -side : side) - std::abs(way.x) - std::abs(way.y);
  // Of its four corners, a pixel holds the lower left alone.
  const bool is_lower_left = (way.x > 0) != (way.y > 0) && (side > 0) == (way.x > 0);
  return excess < 0 || (excess == 0 && is_lower_left) ? Passage::off_centre : Passage::none;
}

bool edges_cross(Point a, Point b, Point c, Point d) {
  return turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0;
}

struct Crossing {
  Point nearest;
  bool is_on_grid;
  auto operator<=>(const Crossing&) const = default;
};

Crossing crossing_of(Point a, Point b, Point c, Point d) {
  const Point way = b - a;
  const Point other = d - c;
  if (std::max({std::abs(way.x), std::abs(way.y), std::abs(other.x), std::abs(other.y)}) >=
      kLongestCrossingEdge) {
    throw InputError({}, "edges that cross are longer than 2^40 database units",
                     "save the layout with a coarser database unit");
  }
  WideCoord share = cross(c - a, other);
  WideCoord whole = cross(way, other);
  if (whole < 0) {
    share = -share;
    whole = -whole;
  }
  const auto rounded = [&](Coord length) {
    const WideCoord doubled = 2 * share * length + whole;
    return static_cast<Coord>(doubled / (2 * whole) - (doubled % (2 * whole) < 0 ? 1 : 0));
  };
  const Point step{rounded(way.x), rounded(way.y)};
  return {a + step, step.x * whole == share * way.x && step.y * whole == share * way.y};
}

// A corner or a crossing, whose pixel an edge passes.
struct Stop {
  std::size_t edge;
  Coord distance;  // from the edge's start, in x and y together
  Point centre;
  bool is_off_centre;

  bool operator<(const Stop& other) const {
    return std::tie(edge, distance) < std::tie(other.edge, other.distance);
  }
  bool operator==(const Stop&) const = default;
};

// Drops the stops that would bend an edge without need. Bending spreads from the crossings off the
// grid: to all stops at the same point, and along an edge as far as a stop that lies on it exactly.
void drop_needless_bends(std::vector<Stop>& stops, const std::vector<Crossing>& crossings) {
  std::vector<std::pair<Point, std::size_t>> by_centre;
  for (std::size_t i = 0; i < stops.size(); ++i) {
    if (stops[i].is_off_centre) by_centre.emplace_back(stops[i].centre, i);
  }
  std::sort(by_centre.begin(), by_centre.end());

  std::vector<bool> is_bent(stops.size());
  std::vector<std::size_t> pending;
  const auto bend_at = [&](Point centre) {
    auto at =
        std::lower_bound(by_centre.begin(), by_centre.end(), std::pair(centre, std::size_t{0}));
    for (; at != by_centre.end() && at->first == centre && !is_bent[at->second]; ++at) {
      is_bent[at->second] = true;
      pending.push_back(at->second);
    }
  };
  for (const Crossing& crossing : crossings) {
    if (!crossing.is_on_grid) bend_at(crossing.nearest);
  }
  while (!pending.empty()) {
    const std::size_t stop = pending.back();
    pending.pop_back();
    for (const std::size_t next : {stop - 1, stop + 1}) {
      if (next < stops.size() && !is_bent[next] && stops[next].is_off_centre &&
          stops[next].edge == stops[stop].edge) {
        bend_at(stops[next].centre);
      }
    }
  }

  std::size_t kept = 0;
  for (std::size_t i = 0; i < stops.size(); ++i) {
    if (is_bent[i] || !stops[i].is_off_centre) stops[kept++] = stops[i];
  }
  stops.resize(kept);
}

template <typename Item>
void sort_and_drop_repeats(std::vector<Item>& items) {
  std::sort(items.begin(), items.end());
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

}  // namespace

void EdgeNet::add(const Contour& contour, int weight) {
  if (contour.empty()) return;
  if (points_.empty()) points_.reserve(contour.size() + 1);
  points_.push_back(contour.back());
  constexpr unsigned kBothWaysInX = 0b0011;
  constexpr unsigned kBothWaysInY = 0b1100;
  unsigned ways = kBothWaysInX;  // those that the current chain has gone
  for (const Point point : contour) {
    const Point step = point - points_.back();
    const unsigned way = (step.x > 0 ? 1U : 0U) | (step.x < 0 ? 2U : 0U) | (step.y > 0 ? 4U : 0U) |
                         (step.y < 0 ? 8U : 0U);
    if (way == 0) continue;
    ways |= way;
    if ((ways & kBothWaysInX) == kBothWaysInX || (ways & kBothWaysInY) == kBothWaysInY) {
      chains_.push_back({points_.size() - 1, 0, weight});
      ways = way;
    }
    chains_.back().end = points_.size();
    points_.push_back(point);
  }
}

void EdgeNet::add(const Polygon& polygon, int weight) {
  add(polygon.outline, weight);
  for (const Contour& hole : polygon.holes) add(hole, weight);
}

void EdgeNet::add(const Geometry& geometry, int weight) {
  for (const Polygon& polygon : geometry) add(polygon, weight);
}

Rect EdgeNet::bounds_of(const Chain& chain) const {
  return rect_between(points_[chain.begin], points_[chain.end]);
}

std::vector<Rect> EdgeNet::chain_bounds() const {
  std::vector<Rect> boxes;
  boxes.reserve(chains_.size());
  for (const Chain& chain : chains_) boxes.push_back(bounds_of(chain));
  return boxes;
}

template <typename Visit>
void EdgeNet::visit_close_edges(Chain a, Chain b, const Visit& visit) const {
  if (!touches(bounds_of(a), bounds_of(b))) return;
  if (a.end - a.begin < b.end - b.begin) std::swap(a, b);
  if (a.end - a.begin == 1) return visit(a.begin, b.begin);
  const std::size_t middle = (a.begin + a.end) / 2;
  visit_close_edges({a.begin, middle, a.weight}, b, visit);
  visit_close_edges({middle, a.end, a.weight}, b, visit);
}

template <typename Visit>
void EdgeNet::visit_edges_at(const Chain& chain, Point point, const Visit& visit) const {
  if (!touches(bounds_of(chain), {point, point})) return;
  if (chain.end - chain.begin == 1) return visit(chain.begin);
  const std::size_t middle = (chain.begin + chain.end) / 2;
  visit_edges_at({chain.begin, middle, chain.weight}, point, visit);
  visit_edges_at({middle, chain.end, chain.weight}, point, visit);
}

bool EdgeNet::has_contacts() const {
  bool found = false;
  // Each corner is the end of one edge, so the edges' starts need no test.
  const auto test = [&](std::size_t i, std::size_t j) {
    const Point a = points_[i];
    const Point b = points_[i + 1];
    const Point c = points_[j];
    const Point d = points_[j + 1];
    found = found || b == d || edges_cross(a, b, c, d) ||
            passage(a, b, d) == Passage::through_centre ||
            passage(c, d, b) == Passage::through_centre;
  };
  RectTree(chain_bounds()).for_each_touching_pair([&](std::size_t i, std::size_t j) {
    if (!found) visit_close_edges(chains_[i], chains_[j], test);
  });
  return found;
}

std::vector<WeightedEdge> EdgeNet::cut_at_contacts() const {
  std::vector<Crossing> crossings;
  std::vector<Stop> stops;
  const auto try_stop = [&](std::size_t edge, Point centre) {
    const Passage how = passage(points_[edge], points_[edge + 1], centre);
    if (how == Passage::none) return;
    const Point step = centre - points_[edge];
    stops.push_back(
        {edge, std::abs(step.x) + std::abs(step.y), centre, how == Passage::off_centre});
  };
  const auto compare = [&](std::size_t i, std::size_t j) {
    try_stop(i, points_[j + 1]);
    try_stop(j, points_[i + 1]);
    if (edges_cross(points_[i], points_[i + 1], points_[j], points_[j + 1])) {
      crossings.push_back(crossing_of(points_[i], points_[i + 1], points_[j], points_[j + 1]));
    }
  };
  const RectTree index(chain_bounds());
  index.for_each_touching_pair(
      [&](std::size_t i, std::size_t j) { visit_close_edges(chains_[i], chains_[j], compare); });
  sort_and_drop_repeats(crossings);
  for (const Crossing& crossing : crossings) {
    const Point centre = crossing.nearest;
    index.for_each_touching({centre, centre}, [&](std::size_t chain) {
      visit_edges_at(chains_[chain], centre, [&](std::size_t edge) { try_stop(edge, centre); });
    });
  }
  sort_and_drop_repeats(stops);
  drop_needless_bends(stops, crossings);

  std::vector<WeightedEdge> edges;
  edges.reserve(points_.size() + stops.size());
  auto stop = stops.begin();
  for (const Chain& chain : chains_) {
    for (std::size_t edge = chain.begin; edge < chain.end; ++edge) {
      Point from = points_[edge];
      for (; stop != stops.end() && stop->edge == edge; ++stop) {
        edges.push_back({std::exchange(from, stop->centre), stop->centre, chain.weight});
      }
      edges.push_back({from, points_[edge + 1], chain.weight});
    }
  }
  return edges;
}

}  // namespace eblow::osp::layout
