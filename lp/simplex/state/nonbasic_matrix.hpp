#pragma once

#include <cstddef>

#include "lp/simplex/state/nonbasic_columns.hpp"
#include "lp/simplex/state/nonbasic_rows.hpp"

namespace eblow::lp {

// The columns that may enter the basis, from which pivot rows are computed: by rows when few rows
// take part, otherwise by columns. Each copy is made when it is first needed.
// Every call must be given the same matrix, which may grow only through append().
class NonbasicMatrix {
 public:
  // Includes no column.
  NonbasicMatrix(const SparseMatrix<Col, Row>& matrix, std::size_t row_count);

  // Follows a matrix that has gained one column, which is not included.
  void append(const SparseMatrix<Col, Row>& matrix);

  void set_included(const SparseMatrix<Col, Row>& matrix, Col col, bool included) {
    if (included_[col] != included) toggle(matrix, col);
  }
  bool includes(Col col) const { return included_[col]; }
  // Making the copies anew is quicker than moving most of their columns.
  void drop_copies() {
    by_rows_.clear();
    by_columns_.clear();
  }

  // result = multipliers' A, over the included columns. Returns the work, in entries by columns.
  std::size_t multiply(const SparseMatrix<Col, Row>& matrix, Nonzeros<Row> multipliers,
                       SparseVector<Col>& result);
  // The same over all other columns. Returns the number of entries touched.
  std::size_t multiply_excluded(const SparseMatrix<Col, Row>& matrix, Nonzeros<Row> multipliers,
                                SparseVector<Col>& result) {
    return rows_of(matrix).multiply(multipliers, NonbasicRows::Side::excluded, result);
  }

 private:
  NonbasicRows& rows_of(const SparseMatrix<Col, Row>& matrix);
  void toggle(const SparseMatrix<Col, Row>& matrix, Col col);

  IndexedVector<Col, bool> included_;
  IndexedVector<Row, std::int32_t> row_length_;  // over the included columns
  std::size_t nonzero_count_ = 0;                // likewise
  NonbasicRows by_rows_;
  NonbasicColumns by_columns_;
  IndexedVector<Row, double> dense_multipliers_;  // zero between products
};

}  // namespace eblow::lp
