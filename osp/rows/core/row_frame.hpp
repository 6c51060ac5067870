#pragma once

#include <cstdint>

#include "osp/search/problem.hpp"

namespace eblow::osp::rows {

enum class StencilRow : std::int32_t {};

// The rows that a stencil offers to a rows problem.
// Any legal placement can be moved onto them: two boxes less than a pitch apart vertically are
// apart horizontally, so rounding each y down to a multiple of the pitch keeps it legal.
struct RowFrame {
  explicit RowFrame(const Problem& problem);

  Length pitch;
  Length grain;       // divides every row's length
  Length capacity;    // the stencil's width, rounded down to the grain
  int row_count = 0;  // at most one per item
  int most_per_row = 0;

  double total_capacity() const { return capacity.to_double() * row_count; }
};

// What a box adds to a row when both its neighbours' blanks match its own, in ticks.
inline double core_width(const Box& box) {
  return box.width.to_double() - (box.left + box.right).to_double() / 2;
}

}  // namespace eblow::osp::rows
