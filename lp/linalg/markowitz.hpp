#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "lp/linalg/count_buckets.hpp"
#include "lp/linalg/list_pool.hpp"
#include "lp/linalg/lu_factors.hpp"

namespace eblow::lp {

// The part of a matrix that is still to be eliminated: values by columns, pattern by rows.
// Pivots follow Markowitz's rule, least (row count - 1) * (column count - 1), among the entries
// that are large within their column (Suhl and Suhl, 1990).
class MarkowitzKernel {
 public:
  struct Pivot {
    Row row{};
    Slot slot{};
  };

  // To load a matrix: reset(), add_row() for each row, then add_column() for each column.
  void reset(std::size_t dimension);
  void add_row(Row row, std::int32_t count);
  void add_column(Slot slot, Nonzeros<Row> entries);
  void finish_loading(std::span<const Row> rows);

  // A pivot is at least `threshold` times the largest entry of its column. Returns nothing when
  // all that is left is as good as zero.
  std::optional<Pivot> choose_pivot(double threshold);
  // Returns the pivot's value. multipliers() is then its column of L.
  double eliminate(Pivot pivot);

  Nonzeros<Row> multipliers() const { return multipliers_; }
  Nonzeros<Row> active_part(Slot slot) const { return columns_[slot]; }
  // The column's entries in earlier pivot rows, which belong to U.
  Nonzeros<Row> finished_part(Slot slot) const { return finished_[slot]; }
  std::size_t size() const { return size_; }
  std::size_t nonzero_count() const { return nonzero_count_; }
  // Entries touched since reset().
  std::size_t work() const { return work_; }

 private:
  struct Search;

  double largest_in(Slot slot);
  void search_column(Slot slot, Search& search);
  void search_row(Row row, Search& search);
  double take_pivot_column(Pivot pivot);
  void update_column(Slot slot, Row pivot_row);

  ListPool<Slot, Nonzero<Row>> columns_;
  ListPool<Slot, Nonzero<Row>> finished_;
  ListPool<Row, Slot> rows_;
  CountBuckets<Slot> columns_by_count_;
  CountBuckets<Row> rows_by_count_;
  IndexedVector<Slot, double> largest_;  // negative when not known
  std::size_t size_ = 0;
  std::size_t nonzero_count_ = 0;
  std::size_t work_ = 0;

  std::vector<Nonzero<Row>> multipliers_;
  IndexedVector<Row, double> multiplier_of_;  // zero between eliminations
  IndexedVector<Row, std::int64_t> last_seen_;
  std::int64_t visit_ = 0;
  std::vector<Slot> pivot_row_;
  SparseVector<Row> fill_;
};

}  // namespace eblow::lp
