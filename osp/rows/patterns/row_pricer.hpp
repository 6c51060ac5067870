#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "osp/rows/core/row_frame.hpp"
#include "osp/rows/patterns/shapes.hpp"

namespace eblow::osp::rows {

// Finds the rows that are worth most at given prices of the shapes, by dynamic programming over
// positions and blank levels. Two neighbours' patterns are the larger of their facing blanks apart.
class RowPricer {
 public:
  using ShapePrices = IndexedVector<ShapeId, float>;

  // A long row of fine grain is priced on a coarser grid. With lengths rounded down, every true row
  // is among those priced. With lengths rounded up, every row that is traced fits.
  enum class Rounding : std::uint8_t { down, up };

  // Whether that grid tells every pattern from nothing, and is small enough to price often.
  static bool can_price(const Shapes& shapes, const RowFrame& frame);

  RowPricer(const Shapes& shapes, const RowFrame& frame, Rounding rounding);

  // The table entries that one call of price() computes. It keeps at most as many floats.
  double effort() const;

  // Returns a value that no row exceeds, whatever the rounding.
  double price(const ShapePrices& prices);
  // A row within `tolerance` of the best at the last prices, or as near as it finds with no more of
  // each shape than `supply` has. It prefers the shapes that `usage` has least of, and adds its
  // own.
  RowPattern trace(double tolerance, const ShapeCounts& supply, ShapeCounts& usage) const;

 private:
  // Lengths are in steps of the grid. Levels number the distinct blanks, from zero upward.
  struct Step {
    int pattern = 0;
    int left = 0;
    int right = 0;
    std::size_t left_level = 0;
    std::size_t right_level = 0;
  };

  void end_patterns(int first, int last);
  void leave_gaps(int first, int last);
  float* ended(std::size_t level) { return &ended_[level * positions_]; }
  float* open(std::size_t level) { return &open_[level * positions_]; }

  IndexedVector<ShapeId, Step> steps_;
  std::vector<int> levels_;
  int positions_ = 0;
  int shortest_pattern_ = 0;
  ShapePrices prices_;
  // By level and position x: the best row whose last pattern ends by x, with a right blank of at
  // most that level; and the best that a pattern at x with that left blank can follow.
  std::vector<float> ended_;
  std::vector<float> open_;
};

}  // namespace eblow::osp::rows
