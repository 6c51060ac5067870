#pragma once

#include <cstdint>
#include <vector>

#include "osp/job/footprint.hpp"

namespace eblow::osp::layout::periodic {

// Drawn shapes that lie together and fit the reach, such as one dot or one post.
// Invariant: no other shape touches its box.
struct Element {
  Rect box{};
  std::uint64_t look = 0;  // a hash of its shapes, seen from the box
};

struct Sighting {
  std::vector<Element> elements;  // those that lie wholly within the window
  // What is too large for an element, or hangs together with too much.
  Rects others;
  ContourProbe large_contours;

  bool has_others_in(const Rect& box) const;
};

// The shapes are all that touch the window.
Sighting sight_elements(const Shapes& shapes, const Rect& window, Coord reach);

// Whether a shape or a cluster is small enough for an element.
inline bool fits_reach(const Rect& box, Coord reach) {
  return std::max(box.width(), box.height()) <= reach;
}

}  // namespace eblow::osp::layout::periodic
