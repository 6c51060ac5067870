#pragma once

#include "osp/geometry/rects.hpp"

// Periodic areas: found once for a layer, and written by counting. See osp/arrays.md.
namespace eblow::osp::layout::periodic {

// Rounds down, also below zero. For a divisor > 0.
constexpr Coord divide_down(Coord dividend, Coord divisor) {
  return dividend / divisor - static_cast<Coord>(dividend % divisor < 0);
}

inline Rect one_site(Point site) { return {site, site + Point{1, 1}}; }

inline double count_sites(const Rects& slabs) {
  double count = 0;
  for (const Rect& slab : slabs)
    count += static_cast<double>(slab.width()) * static_cast<double>(slab.height());
  return count;
}

// The points column * a + row * b. A *site* is such a column and row, and a Rect of sites leaves
// out its high sides.
// Invariant: b lies to the left of a. Neither is longer than a few reaches, so no product
// overflows.
struct Lattice {
  Point a{};
  Point b{};

  bool operator==(const Lattice&) const = default;

  Coord site_area() const { return a.x * b.y - a.y * b.x; }
  Point at(Point site) const { return a * site.x + b * site.y; }
  // The site whose parallelogram holds the point.
  Point site_of(Point point) const {
    return {divide_down(point.x * b.y - point.y * b.x, site_area()),
            divide_down(a.x * point.y - a.y * point.x, site_area())};
  }
  // The same for all points that differ by a step of the lattice.
  Point phase_of(Point point) const { return point - at(site_of(point)); }

  // Of the copies of a box at these sites.
  Rect bounds_of(const Rect& sites, const Rect& box) const {
    Rect all;
    for (const Point site : Rect{sites.low, sites.high - Point{1, 1}}.corners())
      all.include(box + at(site));
    return all;
  }
  // All sites at which a box touches the window, and some around them.
  Rect sites_near(const Rect& window, const Rect& box) const {
    Rect sites;
    for (const Point corner : Rect{window.low - box.high, window.high - box.low}.corners())
      sites.include(one_site(site_of(corner)));
    return sites;
  }
};

// Of two steps that are not in line: the flatter one is a, and points to the right.
inline Lattice upright_lattice(Point a, Point b) {
  if (WideCoord{std::abs(a.y)} * std::abs(b.x) > WideCoord{std::abs(b.y)} * std::abs(a.x))
    std::swap(a, b);
  if (a < Point{}) a = -a;
  return {a, cross(a, b) > 0 ? b : -b};
}

}  // namespace eblow::osp::layout::periodic
