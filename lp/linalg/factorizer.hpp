#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "lp/core/monitor.hpp"
#include "lp/linalg/lu_factors.hpp"
#include "lp/linalg/markowitz.hpp"

namespace eblow::lp {

// Computes the LU factors of a basis in three stages: singletons, which need no arithmetic;
// Markowitz elimination of the kernel that they leave; and dense elimination of its last part.
// It is an object so that its memory serves again.
class Factorizer {
 public:
  // Dependent columns are replaced by unit columns, so the factors always exist. Returns false,
  // leaving `factors` as they were, if the monitor calls a stop.
  [[nodiscard]] bool factorize(const SparseMatrix<Col, Row>& matrix,
                               const IndexedVector<Slot, Col>& basic, double threshold,
                               Monitor& monitor, LuFactors& factors);

  // What the last factorization cost, in units of one nonzero in a triangular solve.
  std::size_t work() const { return work_; }

 private:
  void start(const SparseMatrix<Col, Row>& matrix, const IndexedVector<Slot, Col>& basic);
  void index_open_rows();
  void pivot_on_column_singletons();
  void pivot_on_row_singletons();
  void load_kernel();
  bool kernel_is_dense() const;
  void eliminate_sparse(double threshold, Monitor& monitor);
  void eliminate_dense(Monitor& monitor);
  void replace_dependent_columns();
  void renumber_lower();

  void push_upper(Nonzeros<Row> entries);
  void push_lower(Row row, double multiplier);
  void push_kernel_upper(Slot slot);
  void finish_step(Row row, Slot slot, double pivot);
  void drop_closed_lines();

  bool is_open(Row row) const { return factors_.step_of_row[row] == kNoStep; }
  bool is_open(Slot slot) const { return factors_.step_of_slot[slot] == kNoStep; }

  IndexedVector<Slot, Nonzeros<Row>> columns_;
  SparseMatrix<Slot, Row> open_by_column_;  // what the unit columns leave open
  SparseMatrix<Row, Slot> open_by_row_;
  IndexedVector<Slot, std::int32_t> column_count_;
  IndexedVector<Row, std::int32_t> row_count_;
  std::vector<Slot> open_slots_;
  std::vector<Row> open_rows_;
  IndexedVector<Row, std::int32_t> dense_place_;
  SparseVector<Row> scratch_;
  Step first_kernel_step_{};
  MarkowitzKernel kernel_;

  LuFactors factors_;
  std::size_t work_ = 0;
};

}  // namespace eblow::lp
