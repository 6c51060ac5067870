#pragma once

#include "osp/fracture/rect_cutter.hpp"
#include "osp/geometry/rect_grid.hpp"

namespace eblow::osp::layout {

// The same area as these disjoint bars, at no higher cost. Each sliver is cut afresh together with
// its neighbours, in the best of all ways that cut right through, again and again. So two jogs that
// nearly face each other get a short cut along the wire between them.
Rects recut_around_slivers(Rects bars, RectCutter& cutter);

// A thin bar is a sliver unless it is written together with a neighbour along its length. Its
// *support* is the neighbour that it shares most with.
struct Hanging {
  std::uint32_t bar = 0;
  std::uint32_t support = 0;
};
std::vector<Hanging> find_hanging_bars(const Rects& bars, const RectGrid& grid, Coord min_shot);

// What each bar costs, in shots, where no character takes it: with the shots that its recutting
// adds if it is thin, or as a sliver if no recutting mends it.
std::vector<float> costs_of_bars(const Rects& bars, RectCutter& cutter);

}  // namespace eblow::osp::layout
