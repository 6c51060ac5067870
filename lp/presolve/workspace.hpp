#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "lp/core/activity_range.hpp"
#include "lp/core/program.hpp"
#include "lp/linalg/list_pool.hpp"

namespace eblow::lp {

// What presolve leaves, with each row's and column's number in the original program.
struct ReducedProgram {
  Program program;
  IndexedVector<Row, Row> original_row;
  IndexedVector<Col, Col> original_column;
};

// A program while it is being reduced. Rows and columns keep their original numbers. Each edit
// queues the rows and columns that it may have made reducible.
//
// The matrix is held both ways. A removed line stays in the crossing lines until they are next
// read, so that removing many columns from one long row takes linear time.
class Workspace {
 public:
  explicit Workspace(const Program& program);

  IdRange<Row> rows() const { return rows_.ids(); }
  IdRange<Col> columns() const { return columns_.ids(); }
  std::size_t row_count() const { return rows_.size(); }
  std::size_t column_count() const { return columns_.size(); }
  std::size_t lines_left() const { return lines_left_; }

  bool has(Row row) const { return rows_[row].present; }
  bool has(Col col) const { return columns_[col].present; }
  std::int32_t length(Row row) const { return rows_[row].length; }
  std::int32_t length(Col col) const { return columns_[col].length; }
  Bounds bounds(Row row) const { return rows_[row].bounds; }
  Bounds bounds(Col col) const { return columns_[col].bounds; }
  double cost(Col col) const { return cost_[col]; }
  // Valid until a coefficient is added, or the same line is read again after a removal.
  Nonzeros<Col> entries(Row row);
  Nonzeros<Row> entries(Col col);
  // Cached until the row or one of its columns changes.
  const ActivityRange& activity(Row row);
  bool knows_activity(Row row) const { return rows_[row].activity_is_known; }

  void set_bounds(Row row, Bounds bounds);
  void set_bounds(Col col, Bounds bounds);
  void remove(Row row);
  // Removes the column, as if it were fixed at the value.
  void remove(Col col, double value);
  // Subtracts factor * (row - right-hand side) from the objective, or from another row.
  void subtract_from_objective(Nonzeros<Col> equation, double right_hand_side, double factor);
  void subtract_from_row(Row target, Nonzeros<Col> equation, double right_hand_side, double factor);

  // These empty the queues.
  std::vector<Row> take_queued_rows();
  std::vector<Col> take_queued_columns();

  ReducedProgram extract();

 private:
  struct Line {
    Bounds bounds;
    std::int32_t length = 0;
    bool present = true;
    bool queued = true;
    bool activity_is_known = false;  // rows only
  };

  void touch(Row row);
  void touch(Col col);
  void add_to_coefficient(Row row, Col col, double amount);

  IndexedVector<Row, Line> rows_;
  IndexedVector<Col, Line> columns_;
  IndexedVector<Col, double> cost_;
  IndexedVector<Row, ActivityRange> activities_;
  ListPool<Row, Nonzero<Col>> by_row_;
  ListPool<Col, Nonzero<Row>> by_column_;
  std::vector<Row> row_queue_;
  std::vector<Col> column_queue_;
  std::size_t lines_left_;
  double constant_;
  double sense_;
};

}  // namespace eblow::lp
