#pragma once

#include "osp/fracture/rect_cutter.hpp"
#include "osp/geometry/rects.hpp"

namespace eblow::osp::layout {

// The same area as these disjoint bars, at no higher cost. Each sliver is cut afresh together with
// its neighbours, in the best of all ways that cut right through, again and again. So two jogs that
// nearly face each other get a short cut along the wire between them.
Rects recut_around_slivers(Rects bars, RectCutter& cutter);

// What each bar costs, in shots, where no character takes it: with the shots that its recutting
// adds if it is thin, or as a sliver if no recutting mends it.
std::vector<float> costs_of_bars(const Rects& bars, RectCutter& cutter);

}  // namespace eblow::osp::layout
