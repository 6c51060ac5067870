#include "osp/job/footprint.hpp"

#include <map>

#include "osp/fracture/curves/carving.hpp"
#include "osp/geometry/slabs.hpp"

namespace eblow::osp::layout {
namespace {

// Of a box that touches the segment's bounds.
bool meets(const Segment& segment, const Rect& box) {
  int sides = 0;
  for (const Point corner : box.corners()) sides += turn(segment.from, segment.to, corner);
  return std::abs(sides) < 4;
}

}  // namespace

Rects footprint(const std::vector<Contour>& contours, Coord step) {
  Rects zones;
  for (const Contour& contour : contours) {
    if (const Rect box = bounds(contour); std::max(box.width(), box.height()) <= step) {
      zones.push_back(box);
      continue;
    }
    Rects boxes;
    if (const Contour stairs = to_stairs(contour, step, boxes); !stairs.empty())
      add_slabs(stairs, zones);
    for (const Rect& box : boxes) zones.push_back(widened(box, 1));
  }
  return zones;
}

ContourProbe::ContourProbe(const std::vector<Contour>& contours) {
  Rects edge_boxes;
  Rects contour_boxes;
  for (std::size_t i = 0; i < contours.size(); ++i) {
    contour_boxes.push_back(bounds(contours[i]));
    for_each_edge(contours[i], [&](Point from, Point to) {
      edges_.push_back({{from, to}, i});
      edge_boxes.push_back(bounds(edges_.back().segment));
    });
  }
  edge_tree_ = RectTree(edge_boxes);
  contour_tree_ = RectTree(contour_boxes);
}

bool ContourProbe::touches(const Rect& box) const {
  const auto misses = [&](std::size_t edge) { return !meets(edges_[edge].segment, box); };
  if (!edge_tree_.for_each_touching(box, misses)) return true;
  // No edge is near, so one point tells. The ray from it leaves every contour that might hold it.
  std::map<std::size_t, int> windings;
  Rect ray{box.low, box.low};
  contour_tree_.for_each_touching({box.low, box.low}, [&](std::size_t contour, const Rect& around) {
    windings[contour] = 0;
    ray.low.x = std::min(ray.low.x, around.low.x);
  });
  if (windings.empty()) return false;
  edge_tree_.for_each_touching(ray, [&](std::size_t edge) {
    const auto& [from, to] = edges_[edge].segment;
    const auto winding = windings.find(edges_[edge].contour);
    if (winding == windings.end() || (from.y > box.low.y) == (to.y > box.low.y)) return;
    const int way = to.y > from.y ? 1 : -1;
    if (turn(from, to, box.low) == -way) winding->second += way;
  });
  return std::ranges::any_of(windings, [](const auto& one) { return one.second != 0; });
}

}  // namespace eblow::osp::layout
