#pragma once

#include <cstddef>
#include <vector>

#include "osp/geometry/geometry.hpp"

namespace eblow::osp::layout {

// The winding number on its left is greater by `weight` than on its right.
struct WeightedEdge {
  Point from;
  Point to;
  int weight;
};

// The edges of closed contours, held as chains along which neither x nor y turns back. The edges of
// one chain cannot meet, and the ends of any part of it give that part's bounds.
class EdgeNet {
 public:
  void add(const Contour& contour, int weight = 1);
  void add(const Polygon& polygon, int weight = 1);
  void add(const Geometry& geometry, int weight = 1);

  // Whether any edges meet, other than where one follows another. Exact.
  bool has_contacts() const;

  // The edges, cut up so that any two are equal or share an end at most.
  //
  // This is snap rounding (Greene and Yao, 1986; Hobby, 1999), kept local. A crossing off the grid
  // moves to the nearest grid point, and bends the edges that pass through that point's pixel. A
  // bent edge is led through each corner or crossing whose pixel it passes, which bends the other
  // edges there in turn. No other edge moves, and none by more than half a step in x or y. Throws
  // InputError if edges that cross are 2^40 steps long.
  std::vector<WeightedEdge> cut_at_contacts() const;

 private:
  // Edge i runs from points_[i] to points_[i + 1].
  struct Chain {
    std::size_t begin;
    std::size_t end;
    int weight;
  };

  Rect bounds_of(const Chain& chain) const;
  std::vector<Rect> chain_bounds() const;
  // Calls visit(i, j) for the edges of two chains whose bounds meet.
  template <typename Visit>
  void visit_close_edges(Chain a, Chain b, const Visit& visit) const;
  // Calls visit(i) for the edges whose bounds hold the point.
  template <typename Visit>
  void visit_edges_at(const Chain& chain, Point point, const Visit& visit) const;

  std::vector<Point> points_;
  std::vector<Chain> chains_;
};

}  // namespace eblow::osp::layout
