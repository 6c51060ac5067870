#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include "osp/placement/axes.hpp"

namespace eblow::osp {

// A free rectangle: whatever both of its rooms hold is legal there.
using Niche = PerAxis<Room>;

// What a niche offers or a box needs: on each axis the lengths from the start of box or pattern to
// the end of box or pattern, and last the shorter side. A box fits just when none falls short.
class Clearance {
 public:
  static Clearance needed_by(const Box& box);
  static Clearance offered_by(const Niche& niche);

  bool covers(const Clearance& need) const;
  void raise_to(const Clearance& other);
  void lower_to(const Clearance& other);

 private:
  std::array<Length, 9> lengths_{};
};

// The unoccupied part of a stencil, as its maximal niches. They are filed by their lower-left
// corner in a binary partition of the stencil, whose nodes sum up what lies below them.
// Invariant: a place is legal for a box that needs at least `least` just when a niche holds it.
class FreeSpace {
 public:
  FreeSpace(Size stencil, const Clearance& least);

  // The lowest, then leftmost, legal place.
  std::optional<Point> lowest_place(const Box& box) const;
  void occupy(const Box& box, Point corner);

 private:
  struct Node {
    Point low;  // the cell of corners that it stands for
    Point high;
    std::size_t children = 0;  // the first of two; 0 in a leaf
    std::vector<Niche> niches{};
    std::optional<Niche> hull{};  // absent when there is no niche below
    Clearance most{};

    Axis split_axis() const { return high.x - low.x > high.y - low.y ? Axis::x : Axis::y; }
    Length middle() const { return (low[split_axis()] + high[split_axis()]) / 2; }
    std::size_t child_for(const Niche& niche) const {
      return children + (niche[split_axis()].box_start < middle() ? 0 : 1);
    }
    void cover(const Niche& niche, const Clearance& clearance);
  };
  struct Query;

  void search(std::size_t node, Query& query) const;
  void cut_niches(std::size_t node, const Box& box, Point corner);
  bool cut_niche(const Niche& niche, const Box& box, Point corner);
  void insert(const Niche& niche);
  void split(std::size_t leaf);

  Clearance least_;
  std::vector<Node> nodes_;
  std::vector<Niche> pieces_;    // of the niches that the latest box cut
  std::vector<Niche> touching_;  // the niches that it only touched
};

}  // namespace eblow::osp
