#pragma once

#include <cstddef>
#include <span>
#include <type_traits>
#include <vector>

#include "osp/geometry/geometry.hpp"

namespace eblow::osp::layout {

using Rects = std::vector<Rect>;

inline Rect flipped(const Rect& rect) { return {flipped(rect.low), flipped(rect.high)}; }
inline Coord area_of(const Rect& rect) { return rect.width() * rect.height(); }
// Bottom up, then from left to right.
inline bool lies_before(const Rect& a, const Rect& b) { return flipped(a.low) < flipped(b.low); }
inline Rect bounds_of(std::span<const Rect> rects) {
  Rect all;
  for (const Rect& rect : rects) all.include(rect);
  return all;
}

// Whether they share a point, and whether they share an area.
inline bool touches(const Rect& a, const Rect& b) {
  return a.low.x <= b.high.x && b.low.x <= a.high.x && a.low.y <= b.high.y && b.low.y <= a.high.y;
}
inline bool overlaps(const Rect& a, const Rect& b) {
  return a.low.x < b.high.x && b.low.x < a.high.x && a.low.y < b.high.y && b.low.y < a.high.y;
}
inline bool holds(const Rect& outer, const Rect& inner) {
  return outer.low.x <= inner.low.x && outer.low.y <= inner.low.y && inner.high.x <= outer.high.x &&
         inner.high.y <= outer.high.y;
}
// Of two that touch.
inline Rect common_part(const Rect& a, const Rect& b) {
  return {{std::max(a.low.x, b.low.x), std::max(a.low.y, b.low.y)},
          {std::min(a.high.x, b.high.x), std::min(a.high.y, b.high.y)}};
}
inline Rect widened(const Rect& rect, Coord by) {
  return {rect.low - Point{by, by}, rect.high + Point{by, by}};
}

// Of two that touch.
inline bool share_an_edge(const Rect& a, const Rect& b) {
  const Rect part = common_part(a, b);
  return part.low != part.high;
}

// RectTree and RectGrid are asked alike: for_each_touching(window, visit). The visitor takes a
// rectangle's index, and the rectangle too if it likes. It may return false to end the search.
template <typename Visit>
bool visit_found(const Visit& visit, std::size_t index, const Rect& rect) {
  if constexpr (std::is_invocable_v<Visit, std::size_t, const Rect&>) {
    return visit_found([&](std::size_t) { return visit(index, rect); }, index, rect);
  } else if constexpr (std::is_void_v<std::invoke_result_t<Visit, std::size_t>>) {
    visit(index);
    return true;
  } else {
    return visit(index);
  }
}

}  // namespace eblow::osp::layout
