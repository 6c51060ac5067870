#pragma once

#include <cstddef>

#include "lp/simplex/nonbasic_columns.hpp"
#include "lp/simplex/nonbasic_rows.hpp"

namespace eblow::lp {

// The columns that may enter the basis, from which pivot rows are computed: by rows when few rows
// take part, otherwise by columns. Each copy is made when it is first needed.
// Every call must be given the same matrix.
class NonbasicMatrix {
 public:
  // Includes no column.
  NonbasicMatrix(const SparseMatrix<Col, Row>& matrix, std::size_t row_count);

  void set_included(const SparseMatrix<Col, Row>& matrix, Col col, bool included) {
    if (included_[col] != included) toggle(matrix, col);
  }

  // result = multipliers' A, over the included columns. Returns the number of entries touched.
  std::size_t multiply(const SparseMatrix<Col, Row>& matrix, Nonzeros<Row> multipliers,
                       SparseVector<Col>& result);

 private:
  void toggle(const SparseMatrix<Col, Row>& matrix, Col col);

  IndexedVector<Col, bool> included_;
  IndexedVector<Row, std::int32_t> row_length_;  // over the included columns
  std::size_t nonzero_count_ = 0;                // likewise
  NonbasicRows by_rows_;
  NonbasicColumns by_columns_;
  IndexedVector<Row, double> dense_multipliers_;  // zero between products
};

}  // namespace eblow::lp
