#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace eblow::lp {

// The LU factors of the last corner of a sparse factorization, where little is zero any more.
// Held as one dense square, they are smaller and solve several times faster than sparse ones.
class DenseLu {
 public:
  static constexpr std::size_t kSizeMultiple = 4;

  // Starts on a zero matrix, to be filled through column(). Its size is a multiple of the above.
  void reset(std::size_t size);
  std::size_t size() const { return size_; }
  std::span<double> column(std::size_t j) { return {values_.data() + j * size_, size_}; }

  // Factorizes one more column, with partial pivoting. A column that depends on the earlier ones
  // goes to the end instead, and becomes a unit column.
  void eliminate_next();
  bool is_factorized() const { return rank_ == independent_; }
  std::size_t rank() const { return rank_; }
  // Which row and column of the filled matrix stand at place i, and their pivot.
  std::size_t row_at(std::size_t i) const { return row_at_[i]; }
  std::size_t column_at(std::size_t i) const { return column_at_[i]; }
  double pivot(std::size_t i) const { return i < rank_ ? at(i, i) : 1; }

  // Each works in place on size() values. U's diagonal comes from the caller, who may zero it.
  void solve_lower(double* x) const;
  void solve_lower_transposed(double* x) const;
  // Leaves each value yet to be multiplied by its inverse pivot.
  void eliminate_upper(double* x, const double* inverse_pivots) const;
  void solve_upper_transposed(double* x, const double* inverse_pivots) const;

 private:
  // With the columns of L from `begin` to `stop`. `begin` is a multiple of kSizeMultiple.
  void apply_lower(double* x, std::size_t begin, std::size_t stop) const;
  void start_block();
  double at(std::size_t i, std::size_t j) const { return values_[j * size_ + i]; }

  std::vector<double> values_;  // by columns: U on and above the diagonal, L below
  std::vector<std::size_t> row_at_;
  std::vector<std::size_t> column_at_;
  std::size_t size_ = 0;
  std::size_t rank_ = 0;
  // The columns before `block_end_` have met the eliminations before `block_start_`.
  std::size_t block_start_ = 0;
  std::size_t block_end_ = 0;
  std::size_t independent_ = 0;  // the columns from here on have been found dependent
};

}  // namespace eblow::lp
