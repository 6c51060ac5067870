#include "osp/fracture/trapezoids.hpp"

#include <cmath>
#include <tuple>

#include "osp/geometry/slabs.hpp"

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

// One side of a shot.
struct Stretch {
  Coord y;
  Coord left;
  Coord right;

  Point part(Coord number, Coord count) const {
    return {left + multiply_divide(right - left, number, count), y};
  }
};

Stretch stretch_at(const Band& band, Coord y) {
  const Coord left = x_at(band.left, y);
  return {y, left, std::max(x_at(band.right, y), left)};
}

// Divides both sides into as many equal parts as make every shot narrow enough. Returns false if
// the sides lie too far aside of each other for that.
bool add_across(const Stretch& low, const Stretch& high, Coord max_shot,
                std::vector<Contour>& shots) {
  const Coord widest = std::max(low.right - low.left, high.right - high.left);
  const Coord fewest = std::max(divide_up(widest, max_shot), Coord{1});
  const std::size_t before = shots.size();
  for (Coord count = fewest; count <= 2 * fewest + 1; count += 1 + count / 8) {
    bool fits = true;
    for (Coord i = 0; i < count && fits; ++i) {
      const Contour corners{low.part(i, count), low.part(i + 1, count), high.part(i + 1, count),
                            high.part(i, count)};
      fits = bounds(corners).width() <= max_shot;
      if (Contour shot = simplified(corners); !shot.empty()) shots.push_back(std::move(shot));
    }
    if (fits) return true;
    shots.resize(before);
  }
  return false;
}

// A band one step high cannot be halved. Its slanted ends become upright halfway along.
void add_as_rects(Stretch low, const Stretch& high, Coord max_shot, std::vector<Contour>& shots) {
  low.left += (high.left - low.left) / 2;
  low.right = std::max(low.right + (high.right - low.right) / 2, low.left);
  add_across(low, {high.y, low.left, low.right}, max_shot, shots);
}

void add_shots(const Band& band, Coord max_shot, std::vector<Contour>& shots) {
  const Stretch low = stretch_at(band, band.bottom);
  const Stretch high = stretch_at(band, band.top);
  const Coord height = band.top - band.bottom;
  if (height <= max_shot && add_across(low, high, max_shot, shots)) return;
  if (height == 1) return add_as_rects(low, high, max_shot, shots);
  const Coord run = std::max(std::abs(high.left - low.left), std::abs(high.right - low.right));
  const Coord count = std::clamp(divide_up(std::max(height, run), max_shot), Coord{2}, height);
  for (Coord i = 0; i < count; ++i) {
    add_shots({band.bottom + multiply_divide(height, i, count),
               band.bottom + multiply_divide(height, i + 1, count), band.left, band.right},
              max_shot, shots);
  }
}

std::vector<Contour> flat_trapezoids(const Polygon& polygon, Coord max_shot) {
  std::vector<Contour> shots;
  for (const Band& band : slice_into_bands(polygon)) add_shots(band, max_shot, shots);
  return shots;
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

std::vector<Contour> cut_into_trapezoids(const Polygon& polygon, Coord max_shot) {
  std::vector<Contour> flat = flat_trapezoids(polygon, max_shot);
  if (flat.size() <= 1) return flat;
  std::vector<Contour> upright = flat_trapezoids(flipped(polygon), max_shot);
  if (flat.size() <= upright.size()) return flat;
  for (Contour& shot : upright) shot = flipped(Polygon{shot}).outline;
  return upright;
}

}  // namespace eblow::osp::layout
