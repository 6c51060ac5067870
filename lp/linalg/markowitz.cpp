#include "lp/linalg/markowitz.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace eblow::lp {
namespace {

// The search ends after this many rows and columns, once it has a pivot.
constexpr int kLinesSearched = 4;
constexpr std::int32_t kRoomForFill = 4;
constexpr double kUnknown = -1;

}  // namespace

struct MarkowitzKernel::Search {
  double threshold = 0;
  std::optional<Pivot> best{};
  std::int64_t cost = std::numeric_limits<std::int64_t>::max();
  int lines = 0;

  // No entry that is still to be looked at costs less than `floor`.
  bool is_over(std::int64_t floor) const {
    return best && (lines >= kLinesSearched || cost <= floor);
  }
};

void MarkowitzKernel::reset(std::size_t dimension) {
  columns_.reset(dimension);
  finished_.reset(dimension);
  rows_.reset(dimension);
  columns_by_count_.reset(dimension, dimension);
  rows_by_count_.reset(dimension, dimension);
  largest_.assign(dimension, kUnknown);
  multiplier_of_.resize(dimension);
  last_seen_.resize(dimension);
  fill_.reset(dimension);
  size_ = nonzero_count_ = work_ = 0;
}

void MarkowitzKernel::add_row(Row row, std::int32_t count) {
  rows_.reserve(row, count + kRoomForFill);
}

void MarkowitzKernel::add_column(Slot slot, Nonzeros<Row> entries) {
  const auto count = static_cast<std::int32_t>(entries.size());
  columns_.reserve(slot, count + kRoomForFill);
  for (const Nonzero<Row>& entry : entries) {
    columns_.push(slot, entry);
    rows_.push(entry.id, slot);
  }
  columns_by_count_.insert(slot, count);
  nonzero_count_ += count;
  ++size_;
}

void MarkowitzKernel::finish_loading(std::span<const Row> rows) {
  for (const Row row : rows) rows_by_count_.insert(row, rows_.size(row));
}

double MarkowitzKernel::largest_in(Slot slot) {
  if (largest_[slot] < 0) {
    double largest = 0;
    for (const auto& [row, value] : columns_[slot]) largest = std::max(largest, std::abs(value));
    largest_[slot] = largest;
  }
  return largest_[slot];
}

void MarkowitzKernel::search_column(Slot slot, Search& search) {
  const double least = std::max(kSmallestLuPivot, search.threshold * largest_in(slot));
  const std::int64_t others = columns_.size(slot) - 1;
  for (const auto& [row, value] : columns_[slot]) {
    const std::int64_t cost = others * (rows_.size(row) - 1);
    if (cost >= search.cost || std::abs(value) < least) continue;
    search.cost = cost;
    search.best = Pivot{row, slot};
  }
  ++search.lines;
}

void MarkowitzKernel::search_row(Row row, Search& search) {
  const std::int64_t others = rows_.size(row) - 1;
  for (const Slot slot : rows_[row]) {
    const std::int64_t cost = others * (columns_.size(slot) - 1);
    if (cost >= search.cost) continue;
    const Nonzero<Row>* entry = columns_[slot].data();
    while (entry->id != row) ++entry;
    const double least = std::max(kSmallestLuPivot, search.threshold * largest_in(slot));
    if (std::abs(entry->value) < least) continue;
    search.cost = cost;
    search.best = Pivot{row, slot};
  }
  ++search.lines;
}

std::optional<MarkowitzKernel::Pivot> MarkowitzKernel::choose_pivot(double threshold) {
  Search search{threshold};
  for (std::int32_t count = 1; count <= static_cast<std::int32_t>(size_); ++count) {
    const std::int64_t others = count - 1;
    for (Slot slot = columns_by_count_.first(count); columns_by_count_.is_member(slot);
         slot = columns_by_count_.next(slot)) {
      search_column(slot, search);
      if (search.is_over(others * others)) return search.best;
    }
    for (Row row = rows_by_count_.first(count); rows_by_count_.is_member(row);
         row = rows_by_count_.next(row)) {
      search_row(row, search);
      if (search.is_over(others * count)) return search.best;
    }
  }
  return search.best;
}

double MarkowitzKernel::eliminate(Pivot pivot) {
  const double value = take_pivot_column(pivot);
  pivot_row_.assign(rows_[pivot.row].begin(), rows_[pivot.row].end());
  for (const Slot slot : pivot_row_) update_column(slot, pivot.row);
  for (const auto& [row, multiplier] : multipliers_) {
    multiplier_of_[row] = 0;
    rows_by_count_.move(row, rows_.size(row));
  }
  rows_by_count_.remove(pivot.row);
  columns_by_count_.remove(pivot.slot);
  --size_;
  return value;
}

double MarkowitzKernel::take_pivot_column(Pivot pivot) {
  nonzero_count_ -= columns_.size(pivot.slot);
  for (const auto& [row, value] : columns_[pivot.slot]) {
    rows_.extract(row, [&](Slot slot) { return slot == pivot.slot; });
  }
  const double pivot_value =
      columns_.extract(pivot.slot, [&](const Nonzero<Row>& entry) { return entry.id == pivot.row; })
          .value;
  multipliers_.clear();
  for (const auto& [row, value] : columns_[pivot.slot]) {
    multiplier_of_[row] = value / pivot_value;
    multipliers_.push_back({row, multiplier_of_[row]});
  }
  return pivot_value;
}

void MarkowitzKernel::update_column(Slot slot, Row pivot_row) {
  const Nonzero<Row> top =
      columns_.extract(slot, [&](const Nonzero<Row>& entry) { return entry.id == pivot_row; });
  --nonzero_count_;
  largest_[slot] = kUnknown;
  if (std::abs(top.value) > kNoise) {
    finished_.push(slot, top);
    const std::int64_t visit = ++visit_;
    for (Nonzero<Row>& entry : columns_[slot]) {
      entry.value -= top.value * multiplier_of_[entry.id];
      last_seen_[entry.id] = visit;
    }
    fill_.clear();
    for (const auto& [row, multiplier] : multipliers_) {
      fill_.push_if(last_seen_[row] != visit, {row, -top.value * multiplier});
    }
    for (const Nonzero<Row>& entry : fill_) {
      columns_.push(slot, entry);
      rows_.push(entry.id, slot);
    }
    nonzero_count_ += fill_.size();
  }
  work_ += columns_.size(slot) + multipliers_.size();
  columns_by_count_.move(slot, columns_.size(slot));
}

}  // namespace eblow::lp
