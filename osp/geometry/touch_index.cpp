#include "osp/geometry/touch_index.hpp"

#include <bit>

namespace eblow::osp::layout {

TouchIndex::TouchIndex(const std::vector<Rect>& boxes)
    : bounds_(2 * std::bit_ceil(boxes.size() / kLeafItems + 1)) {
  items_.reserve(boxes.size());
  for (const Rect& box : boxes) items_.push_back({box, items_.size()});
  build(root());
}

void TouchIndex::build(Node node) {
  Rect doubled_centres;
  for (std::size_t i = node.begin; i < node.end; ++i) {
    bounds_[node.number].include(items_[i].box);
    doubled_centres.include(items_[i].box.low + items_[i].box.high);
  }
  if (node.is_leaf()) return;
  Coord Point::*const axis =
      doubled_centres.width() > doubled_centres.height() ? &Point::x : &Point::y;
  Item* const items = items_.data();
  std::nth_element(items + node.begin, items + node.upper().begin, items + node.end,
                   [&](const Item& a, const Item& b) {
                     return a.box.low.*axis + a.box.high.*axis < b.box.low.*axis + b.box.high.*axis;
                   });
  build(node.lower());
  build(node.upper());
}

}  // namespace eblow::osp::layout
