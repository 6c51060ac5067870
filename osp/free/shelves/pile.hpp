#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "osp/free/shelves/shelf_layout.hpp"
#include "osp/search/tempering.hpp"

namespace eblow::osp::free {

// A strip without its shelves' heights. Each item sinks until it rests on the row below, so the
// pile is as high as its highest column: the longest path through items that cannot pass each
// other. Few items need their whole shelf, so that is lower than the stack was. Most rows also
// have many orders that fit the strip, and in some of them the high items miss each other.
//
// Only adjacent rows are compared. What rests on a row further down, through a gap, is rare, and
// left to the exact drop that gives the final coordinates.
// Invariant: every row fits the strip's width, and none is empty.
class Pile {
 public:
  // No shelf of the strip may be too long.
  Pile(const ShelfLayout& layout, const Strip& strip);

  const BandedLength& width() const { return width_; }
  std::size_t row_count() const { return rows_.size(); }
  double height() const { return Pile(*this).measure(0); }

  // Renews the columns through all items, and returns the highest. Columns within `softness` of
  // each other count as a little more than the higher.
  double measure(double softness);
  // Anneals one row's order, and returns the steps taken. The columns below the row before it, and
  // those above the row after it, must be current.
  std::int64_t reorder(std::size_t level, double softness, const Heat& heat, Random& random);
  // Takes items out until it is no higher than this.
  void cut_to(Steps height);

  // Its items from the bottom up, all at the foot of the stencil.
  void append_to(Arrangement& arrangement, Steps left) const;

 private:
  struct Slot {
    ShelfItemId id{};
    ShelfItem item;
    Steps start = 0;
    double below = 0;  // the highest column under its box
    double above = 0;  // and over it

    double column() const { return below + static_cast<double>(item.height) + above; }
    bool is_left_of(const Slot& other) const {
      return start + item.width - std::min(item.sides.after, other.item.sides.before) <=
             other.start;
    }
  };
  using Row = std::vector<Slot>;

  template <typename Through>
  static void measure_against(Row& row, const Row& neighbours, double Slot::*column,
                              double softness, const Through& through);
  void measure_below(Row& row, std::size_t level, double softness) const;
  // Returns the highest column through the row.
  double measure_above(Row& row, std::size_t level, double softness) const;
  void set_starts(Row& row) const;
  // If the slot before junction `exit` met the slot after junction `entry`.
  Steps overlap(const Row& row, std::size_t exit, std::size_t entry) const;

  const ShelfItems* items_;
  BandedLength width_;
  std::vector<Row> rows_;
  Row trial_;
};

}  // namespace eblow::osp::free
