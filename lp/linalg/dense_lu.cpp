#include "lp/linalg/dense_lu.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <numeric>

#include "lp/linalg/lanes.hpp"
#include "lp/linalg/lu_factors.hpp"
#include "lp/linalg/vector_clones.hpp"

namespace eblow::lp {
namespace {

// Columns are taken four at a time, so that x passes through the registers once for all four.
constexpr std::size_t kPanel = DenseLu::kSizeMultiple;
using Panel = std::array<double, kPanel>;
// So many columns of 3,000 rows fit into a second-level cache.
constexpr std::size_t kBlock = 32;

// x -= the four columns times their factors, in the rows from `first` to `end`.
EBLOW_VECTOR_CLONES void subtract_panel(const double* __restrict columns, std::size_t stride,
                                        const Panel& factors, double* __restrict x,
                                        std::size_t first, std::size_t end) {
  const auto [a, b, c, d] = factors;
  if (a == 0 && b == 0 && c == 0 && d == 0) return;
  for (std::size_t i = first; i < end; ++i) {
    x[i] -= (a * columns[i] + b * columns[stride + i]) +
            (c * columns[2 * stride + i] + d * columns[3 * stride + i]);
  }
}

// The four columns times x, in the rows from `first` to `end`, which are multiples of kLanes.
EBLOW_VECTOR_CLONES Panel multiply_panel(const double* columns, std::size_t stride, const double* x,
                                         std::size_t first, std::size_t end) {
  std::array<Lanes, kPanel> sums{};
  for (std::size_t i = first; i < end; i += kLanes) {
    Lanes values;
    std::memcpy(&values, x + i, sizeof values);
    for (std::size_t k = 0; k < kPanel; ++k) {
      Lanes entries;
      std::memcpy(&entries, columns + k * stride + i, sizeof entries);
      sums[k] += entries * values;
    }
  }
  Panel result{};
  for (std::size_t k = 0; k < kPanel; ++k) {
    result[k] = (sums[k][0] + sums[k][1]) + (sums[k][2] + sums[k][3]);
  }
  return result;
}

double denoised(double value) { return std::abs(value) > kNoise ? value : 0; }

}  // namespace

void DenseLu::reset(std::size_t size) {
  size_ = independent_ = size;
  rank_ = block_start_ = block_end_ = 0;
  values_.assign(size * size, 0);
  row_at_.resize(size);
  std::iota(row_at_.begin(), row_at_.end(), 0);
  column_at_ = row_at_;
}

// The next columns meet the earlier eliminations together, so that L passes through the cache once
// for all of them. The arithmetic is the same as one by one.
void DenseLu::start_block() {
  block_start_ = rank_ - rank_ % kPanel;
  block_end_ = std::min(independent_, block_start_ + kBlock);
  for (std::size_t first = 0; first < block_start_; first += kPanel) {
    for (std::size_t j = rank_; j < block_end_; ++j)
      apply_lower(column(j).data(), first, first + kPanel);
  }
}

// Left-looking: the column meets all earlier eliminations at once, while it is in the cache.
void DenseLu::eliminate_next() {
  if (rank_ >= block_end_) start_block();
  const std::span<double> next = column(rank_);
  apply_lower(next.data(), block_start_, rank_);
  const auto largest = std::ranges::max_element(next.subspan(rank_), {},
                                                [](double value) { return std::abs(value); });
  if (std::abs(*largest) < kSmallestLuPivot) {
    std::ranges::fill(next, 0);
    if (--independent_ > rank_) std::ranges::swap_ranges(next, column(independent_));
    std::swap(column_at_[rank_], column_at_[independent_]);
    if (independent_ >= block_end_) apply_lower(next.data(), 0, block_start_);
    return;
  }
  const std::size_t from = &*largest - next.data();
  for (std::size_t j = 0; j < size_; ++j) std::swap(column(j)[rank_], column(j)[from]);
  std::swap(row_at_[rank_], row_at_[from]);
  const double inverse = 1 / next[rank_];
  for (double& multiplier : next.subspan(++rank_)) multiplier *= inverse;
}

void DenseLu::solve_lower(double* x) const { apply_lower(x, 0, rank_); }

void DenseLu::apply_lower(double* x, std::size_t begin, std::size_t stop) const {
  for (std::size_t first = begin; first < stop; first += kPanel) {
    const bool is_whole = first + kPanel <= stop;
    const std::size_t end = is_whole ? first + kPanel : size_;
    for (std::size_t j = first; j < std::min(end, stop); ++j) {
      x[j] = denoised(x[j]);
      for (std::size_t i = j + 1; i < end; ++i) x[i] -= x[j] * at(i, j);
    }
    if (!is_whole) return;
    const Panel factors{x[first], x[first + 1], x[first + 2], x[first + 3]};
    subtract_panel(&values_[first * size_], size_, factors, x, end, size_);
  }
}

void DenseLu::eliminate_upper(double* x, const double* inverse_pivots) const {
  for (std::size_t end = size_; end > 0; end -= kPanel) {
    const std::size_t first = end - kPanel;
    Panel factors{};
    for (std::size_t j = end; j-- > first;) {
      factors[j - first] = denoised(x[j] * inverse_pivots[j]);
      for (std::size_t i = first; i < j; ++i) x[i] -= factors[j - first] * at(i, j);
    }
    subtract_panel(&values_[first * size_], size_, factors, x, 0, first);
  }
}

void DenseLu::solve_upper_transposed(double* x, const double* inverse_pivots) const {
  const std::size_t zeros = std::find_if(x, x + size_, [](double value) { return value != 0; }) - x;
  const std::size_t start = zeros - zeros % kPanel;
  for (std::size_t first = start; first < size_; first += kPanel) {
    const Panel sums = multiply_panel(&values_[first * size_], size_, x, start, first);
    for (std::size_t j = first; j < first + kPanel; ++j) {
      double value = x[j] - sums[j - first];
      for (std::size_t i = first; i < j; ++i) value -= x[i] * at(i, j);
      x[j] = denoised(value * inverse_pivots[j]);
    }
  }
}

void DenseLu::solve_lower_transposed(double* x) const {
  std::size_t stop = size_;
  while (stop > 0 && x[stop - 1] == 0) --stop;
  stop += (kPanel - stop % kPanel) % kPanel;
  for (std::size_t end = stop; end > 0; end -= kPanel) {
    const std::size_t first = end - kPanel;
    const Panel sums = multiply_panel(&values_[first * size_], size_, x, end, stop);
    for (std::size_t j = end; j-- > first;) {
      double value = x[j] - sums[j - first];
      for (std::size_t i = j + 1; i < end; ++i) value -= x[i] * at(i, j);
      x[j] = denoised(value);
    }
  }
}

}  // namespace eblow::lp
