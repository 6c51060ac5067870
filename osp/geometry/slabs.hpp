#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "osp/geometry/rects.hpp"

// Manhattan areas as lists of rectangles. It is many times faster than going through polygons.
namespace eblow::osp::layout {

// Thrown where crossing shapes would make more rectangles than a tile may hold.
inline constexpr std::size_t kMostSlabs = 8'000'000;
struct TooManySlabs {};

// Each of these appends horizontal slabs: they are as wide as the area, and those stacked with the
// same span are joined. So the same area always gives the same slabs, in the same order.
void add_slabs(std::span<const Rect> rects, Rects& slabs);
// Of all that a Manhattan contour winds around, in either sense.
void add_slabs(const Contour& contour, Rects& slabs);
void add_slabs(const Polygon& polygon, Rects& slabs);

// The slabs of a Manhattan polygon. They are fewer than its corners, so no limit applies.
Rects slabs_of(const Polygon& polygon);

// Rectangles that do not overlap. Where they are cut depends on the input.
Rects disjoint_union(const Rects& rects);
// The part of each of `rects` that none of `removed` covers.
Rects subtract(const Rects& rects, const Rects& removed);
// The same, where very many may lie on one: wide rectangles are first cut into columns.
Rects subtract_in_columns(const Rects& rects, const Rects& removed);
// What each of one shares with each of the other.
Rects intersect(const Rects& one, const Rects& other);

// The parts of the rectangles that lie in a window.
Rects clipped(const Rects& rects, const Rect& window);

}  // namespace eblow::osp::layout
