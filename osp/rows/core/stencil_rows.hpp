#pragma once

#include <span>
#include <vector>

#include "osp/rows/core/row_frame.hpp"
#include "osp/rows/core/row_packing.hpp"

namespace eblow::osp::rows {

struct Seat {
  StencilRow row{-1};
  int position = 0;

  bool is_taken() const { return index(row) >= 0; }
  Stretch stretch() const { return {position, position + 1}; }
};

// All rows of a stencil, each item's seat in them, and the shots that remain.
// Rows may overflow while a search runs.
class StencilRows {
 public:
  // Empty rows. Keeps a reference to the problem.
  StencilRows(const Problem& problem, const RowFrame& frame);

  // The rows that a legal arrangement falls into.
  StencilRows(const Problem& problem, const RowFrame& frame, Arrangement arrangement);

  const Problem& problem() const { return *problem_; }
  const RowFrame& frame() const { return frame_; }
  IdRange<StencilRow> ids() const { return rows_.ids(); }
  // The same, in runs of at most this many.
  std::vector<std::vector<StencilRow>> blocks(std::size_t size) const;
  const RowPacking& operator[](StencilRow row) const { return rows_[row]; }
  Seat seat(Item item) const { return seats_[item]; }
  bool holds(Item item) const { return seats_[item].is_taken(); }
  std::vector<Item> placed_items() const;

  const std::vector<Shots>& region_shots() const { return region_shots_; }
  Shots shots() const { return std::ranges::max(region_shots_); }

  double total_length() const;  // in ticks
  double total_room() const { return frame_.total_capacity() - total_length(); }
  Length room(StencilRow row) const { return frame_.capacity - rows_[row].length(); }
  Length total_overflow() const;
  bool fits() const { return overflowing_rows_ == 0; }
  bool fits(Length row_length) const { return row_length <= frame_.capacity; }
  // A stencil of just these rows, in this order.
  StencilRows part(std::span<const StencilRow> chosen) const;
  // Only when fits().
  Arrangement arrangement() const;

  // `items` are not placed elsewhere, and do not point into a row.
  void replace(StencilRow row, Stretch stretch, std::span<const Item> items);
  void assign(StencilRow row, std::span<const Item> items) {
    replace(row, {0, rows_[row].size()}, items);
  }
  void insert(StencilRow row, int joint, Item item) { replace(row, {joint, joint}, {&item, 1}); }
  void remove(Item item) { replace(seats_[item].row, seats_[item].stretch(), {}); }
  // Between two different rows.
  void exchange(StencilRow a, Stretch from_a, StencilRow b, Stretch from_b);

 private:
  void splice(StencilRow row, Stretch stretch, std::span<const Item> items);
  void add_savings(std::span<const Item> items, int sign);

  const Problem* problem_;
  RowFrame frame_;
  IndexedVector<StencilRow, RowPacking> rows_;
  IndexedVector<Item, Seat> seats_;
  std::vector<Shots> region_shots_;
  int overflowing_rows_ = 0;
  std::vector<Item> in_transit_;
};

}  // namespace eblow::osp::rows
