#pragma once

#include <boost/sort/pdqsort/pdqsort.hpp>
#include <vector>

#include "osp/geometry/rects.hpp"

namespace eblow::osp::layout {

// Calls visit(lower end, length) for each whole upright edge. The length is negative for one that
// has the area on its left.
template <typename Visit>
void for_each_upright_edge(const Rects& bars, const Visit& visit) {
  struct Corner {
    Point at;
    int change;
  };
  std::vector<Corner> corners;
  corners.reserve(4 * bars.size());
  for (const Rect& bar : bars) {
    corners.insert(corners.end(), {{bar.low, 1},
                                   {{bar.low.x, bar.high.y}, -1},
                                   {{bar.high.x, bar.low.y}, -1},
                                   {bar.high, 1}});
  }
  boost::sort::pdqsort_branchless(
      corners.begin(), corners.end(), [](const Corner& a, const Corner& b) {
        return (a.at.x < b.at.x) | ((a.at.x == b.at.x) & (a.at.y < b.at.y));
      });
  int side = 0;
  int side_before = 0;
  Point start;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const Point at = corners[i].at;
    side += corners[i].change;
    if (side == side_before || (i + 1 < corners.size() && corners[i + 1].at == at)) continue;
    if (side_before != 0) visit(start, side_before * (at.y - start.y));
    side_before = side;
    start = at;
  }
}

}  // namespace eblow::osp::layout
