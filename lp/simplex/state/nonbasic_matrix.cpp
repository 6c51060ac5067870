#include "lp/simplex/state/nonbasic_matrix.hpp"

namespace eblow::lp {
namespace {

// An entry costs this many times more by rows than by columns.
constexpr std::size_t kWorkPerRowTerm = 3;

}  // namespace

NonbasicMatrix::NonbasicMatrix(const SparseMatrix<Col, Row>& matrix, std::size_t row_count)
    : included_(matrix.line_count(), false),
      row_length_(row_count, 0),
      dense_multipliers_(row_count, 0.0) {}

void NonbasicMatrix::append(const SparseMatrix<Col, Row>& matrix) {
  const Col col = included_.push_back(false);
  if (by_rows_.is_assigned()) by_rows_.append(matrix[col]);
  if (by_columns_.is_assigned()) by_columns_.append(matrix[col]);
}

void NonbasicMatrix::toggle(const SparseMatrix<Col, Row>& matrix, Col col) {
  const bool include = !included_[col];
  included_[col] = include;
  for (const auto& [row, value] : matrix[col]) row_length_[row] += include ? 1 : -1;
  nonzero_count_ =
      include ? nonzero_count_ + matrix[col].size() : nonzero_count_ - matrix[col].size();
  if (by_rows_.is_assigned()) by_rows_.move(matrix, col, include);
  if (by_columns_.is_assigned()) by_columns_.toggle(col);
}

NonbasicRows& NonbasicMatrix::rows_of(const SparseMatrix<Col, Row>& matrix) {
  if (!by_rows_.is_assigned()) by_rows_.assign(matrix, row_length_.size(), included_);
  return by_rows_;
}

std::size_t NonbasicMatrix::multiply(const SparseMatrix<Col, Row>& matrix,
                                     Nonzeros<Row> multipliers, SparseVector<Col>& result) {
  std::size_t terms = 0;
  for (const auto& [row, multiplier] : multipliers) terms += row_length_[row];
  if (kWorkPerRowTerm * terms <= nonzero_count_) {
    return kWorkPerRowTerm *
           rows_of(matrix).multiply(multipliers, NonbasicRows::Side::included, result);
  }
  if (!by_columns_.is_assigned()) by_columns_.assign(matrix, included_);
  add_multiple(multipliers, 1, dense_multipliers_);
  by_columns_.multiply(dense_multipliers_, result);
  for (const auto& [row, multiplier] : multipliers) dense_multipliers_[row] = 0;
  return nonzero_count_;
}

}  // namespace eblow::lp
