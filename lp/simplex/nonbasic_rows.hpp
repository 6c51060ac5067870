#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "lp/linalg/sparse.hpp"
#include "lp/model.hpp"

namespace eblow::lp {

// A row-wise copy of the columns that may enter the basis, from which pivot rows are computed.
// Each row keeps the entries of the included columns in front of the others.
class NonbasicRows {
 public:
  // Includes every column.
  void assign(const SparseMatrix<Col, Row>& matrix, std::size_t row_count);
  // O(length of the column). `matrix` is the one that was assigned.
  void set_included(const SparseMatrix<Col, Row>& matrix, Col col, bool included) {
    if (included_[col] != included) toggle(matrix, col);
  }

  // result = multipliers' A, over the included columns. Returns the number of entries touched.
  std::size_t multiply(Nonzeros<Row> multipliers, SparseVector<Col>& result);

 private:
  void toggle(const SparseMatrix<Col, Row>& matrix, Col col);
  Nonzeros<Col> included_part(Row row) const { return rows_[row].first(included_count_[row]); }

  SparseMatrix<Row, Col> rows_;
  IndexedVector<Row, std::int32_t> included_count_;
  IndexedVector<Col, bool> included_;
  // Each nonzero's place in the row-wise order by its place in the column-wise order, and back.
  std::vector<std::int32_t> place_in_rows_;
  std::vector<std::int32_t> place_in_columns_;

  IndexedVector<Col, double> sums_;  // zero between products
  BoundedList<Col> touched_;
};

}  // namespace eblow::lp
