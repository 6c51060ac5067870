#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "lp/model.hpp"

namespace eblow::lp {

// Gaussian elimination with partial pivoting, one column at a time, for the last part of a sparse
// factorization where little is zero any more.
class DenseLu {
 public:
  // Starts on a zero matrix with these rows.
  void reset(std::span<const Row> rows, std::size_t column_count);

  std::span<double> column(std::size_t j) { return {&values_[j * rows_.size()], rows_.size()}; }
  // The rows in their present order. The first rank() of them have been pivot rows.
  std::span<const Row> rows() const { return rows_; }
  std::size_t rank() const { return rank_; }

  // Eliminates column j from the later ones, and returns the place of its pivot. The column then
  // holds U above that place and L below. Returns nothing if it depends on the earlier columns.
  std::optional<std::size_t> eliminate(std::size_t j);

 private:
  std::vector<Row> rows_;
  std::vector<double> values_;
  std::size_t column_count_ = 0;
  std::size_t rank_ = 0;
};

}  // namespace eblow::lp
