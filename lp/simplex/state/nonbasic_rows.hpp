#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "lp/core/sparse.hpp"
#include "lp/model.hpp"

namespace eblow::lp {

// A row-wise copy of the matrix. Each row keeps the entries of the included columns in front of
// the others.
class NonbasicRows {
 public:
  void assign(const SparseMatrix<Col, Row>& matrix, std::size_t row_count,
              const IndexedVector<Col, bool>& included);
  bool is_assigned() const { return !sums_.empty(); }
  void clear() { sums_.clear(); }
  // Adds the next column, which is not included. If a row has no room, the copy is cleared, and is
  // given room to spare from then on.
  void append(Nonzeros<Row> column);
  // Moves a column of the assigned matrix to the other side. O(its length).
  void move(const SparseMatrix<Col, Row>& matrix, Col col, bool include);

  enum class Side { included, excluded };

  // result = multipliers' A, over the columns of one side. Returns the number of entries touched.
  std::size_t multiply(Nonzeros<Row> multipliers, Side side, SparseVector<Col>& result);

 private:
  Nonzeros<Col> part(Row row, Side side) const {
    return side == Side::included ? rows_[row].first(included_count_[row])
                                  : rows_[row].first(length_[row]).subspan(included_count_[row]);
  }

  SparseMatrix<Row, Col> rows_;  // with their spare room
  IndexedVector<Row, std::int32_t> length_;
  IndexedVector<Row, std::int32_t> included_count_;

  // Each nonzero's place in the row-wise order by its place in the column-wise order, and back.
  std::vector<std::int32_t> place_in_rows_;
  std::vector<std::int32_t> place_in_columns_;

  IndexedVector<Col, double> sums_;  // zero between products
  BoundedList<Col> touched_;
  bool keeps_room_ = false;
};

}  // namespace eblow::lp
