#pragma once

#include <cstddef>
#include <vector>

#include "osp/placement/axes.hpp"

// Shares of the stencil's width, one per item, that add up to at most 1 in every legal row; and
// likewise for its height. Any such u and v give a valid inequality for all legal placements:
//
//   sum of u_i v_i over the placed items <= 1.
//
// Proof. "Apart on x, and to the left" is a partial order whose chains are legal rows. Move each
// item to the x given by the heaviest chain before it, weighted by u, and do the same for y and v.
// Every pair is ordered on some axis, so rectangles of u_i by v_i there do not overlap, and all of
// them lie in the unit square.
//
// Shares from blanks. A row's length is its widths less its overlaps. Take any level t. The
// junctions that overlap by t or more number at most
//   (1) the items with a left blank of t or more,
//   (2) the items with a right blank of t or more, and
//   (3) the items with either, less one if there is any, since the junctions form paths among them.
// Choose one rule for each level, and let F1(s), F2(s), F3(s) measure the levels up to s that use
// each. With m_i the larger blank of i and c_i = w_i - F1(left_i) - F2(right_i) - F3(m_i), summing
// over the levels gives
//   sum of c_i + the largest F3(m_i) <= W,   so   u_i = c_i / (W - F3(m_i))
// are shares. The mean of rules 1 and 2 is the core width. Choosing between them charges for blanks
// that have no match, and rule 3 for the border and for climbing from small blanks to large ones.
//
// Shares from counting. A dual feasible function turns shares into shares (Fekete and Schepers,
// 2004). Rounding down to k-ths charges for the part of a line that no whole item can use.
namespace eblow::osp::free {

class LineShares {
 public:
  LineShares(const Problem& problem, Axis axis);

  // Shares whose sum, weighted like this, is as large as can be found.
  IndexedVector<Item, double> heaviest(const IndexedVector<Item, double>& weights) const;

 private:
  struct Ranks {
    std::size_t before = 0;
    std::size_t after = 0;
  };

  IndexedVector<Item, double> from_blanks(const IndexedVector<Item, double>& weights) const;

  const Problem& problem_;
  Axis axis_;
  std::vector<Length> levels_;  // the distinct blanks and zero, rising
  IndexedVector<Item, Ranks> ranks_;
};

}  // namespace eblow::osp::free
