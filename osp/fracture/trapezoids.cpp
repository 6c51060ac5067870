#include "osp/fracture/trapezoids.hpp"

#include <tuple>

namespace eblow::osp::layout {
namespace {

struct ActiveEdge {
  Segment segment;  // upward
  int weight;
  double x = 0;          // halfway up the present step of the sweep
  std::size_t band = 0;  // the last that it was the left side of, plus one
};

bool is_same(const Segment& a, const Segment& b) { return a.from == b.from && a.to == b.to; }

void extend_bands(std::vector<ActiveEdge>& active, Coord bottom, Coord top,
                  std::vector<Band>& bands) {
  for (ActiveEdge& edge : active) {
    const Point way = edge.segment.to - edge.segment.from;
    const auto doubled_rise = static_cast<double>(bottom + top - 2 * edge.segment.from.y);
    edge.x = static_cast<double>(edge.segment.from.x) +
             static_cast<double>(way.x) * doubled_rise / static_cast<double>(2 * way.y);
  }
  const auto by_x = [](const ActiveEdge& a, const ActiveEdge& b) { return a.x < b.x; };
  for (auto edge = active.begin(); edge != active.end(); ++edge) {  // it is nearly sorted
    if (edge != active.begin() && by_x(*edge, edge[-1])) {
      std::rotate(std::upper_bound(active.begin(), edge, *edge, by_x), edge, edge + 1);
    }
  }
  int winding = 0;
  ActiveEdge* left = nullptr;
  for (ActiveEdge& edge : active) {
    const bool was_inside = winding > 0;
    winding += edge.weight;
    if (!was_inside && winding > 0) left = &edge;
    if (!was_inside || winding > 0) continue;
    Band* const last = left->band > 0 ? &bands[left->band - 1] : nullptr;
    if (last != nullptr && last->top == bottom && is_same(last->right, edge.segment)) {
      last->top = top;
    } else {
      bands.push_back({bottom, top, left->segment, edge.segment});
      left->band = bands.size();
    }
  }
}

}  // namespace

std::vector<Band> slice_into_bands(const Polygon& polygon) {
  std::vector<ActiveEdge> waiting;
  std::vector<Coord> heights;
  for_each_edge(polygon, [&](Point from, Point to) {
    heights.push_back(to.y);
    if (from.y < to.y) waiting.push_back({{from, to}, -1});
    if (from.y > to.y) waiting.push_back({{to, from}, 1});
  });
  std::sort(heights.begin(), heights.end());
  heights.erase(std::unique(heights.begin(), heights.end()), heights.end());
  std::ranges::sort(waiting, {}, [](const ActiveEdge& edge) {
    return std::tuple(flipped(edge.segment.from), edge.segment.to, edge.weight);
  });

  std::vector<Band> bands;
  std::vector<ActiveEdge> active;
  auto next = waiting.begin();
  for (std::size_t i = 0; i + 1 < heights.size(); ++i) {
    std::erase_if(active, [&](const ActiveEdge& edge) { return edge.segment.to.y <= heights[i]; });
    for (; next != waiting.end() && next->segment.from.y == heights[i]; ++next)
      active.push_back(*next);
    extend_bands(active, heights[i], heights[i + 1], bands);
  }
  return bands;
}

}  // namespace eblow::osp::layout
