#include "lp/linalg/dense_lu.hpp"

#include <algorithm>
#include <cmath>

#include "lp/linalg/lu_factors.hpp"
#include "lp/linalg/vector_clones.hpp"

namespace eblow::lp {
namespace {

EBLOW_VECTOR_CLONES void subtract_multiple(const double* __restrict source, double factor,
                                           double* __restrict target, std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) target[i] -= factor * source[i];
}

}  // namespace

void DenseLu::reset(std::span<const Row> rows, std::size_t column_count) {
  rows_.assign(rows.begin(), rows.end());
  values_.assign(rows.size() * column_count, 0);
  column_count_ = column_count;
  rank_ = 0;
}

std::optional<std::size_t> DenseLu::eliminate(std::size_t j) {
  const std::span<double> pivots = column(j);
  const auto largest =
      std::max_element(pivots.begin() + rank_, pivots.end(),
                       [](double a, double b) { return std::abs(a) < std::abs(b); });
  if (largest == pivots.end() || std::abs(*largest) < kSmallestLuPivot) return std::nullopt;

  const std::size_t from = largest - pivots.begin();
  const std::size_t place = rank_++;
  std::swap(rows_[place], rows_[from]);
  std::swap(pivots[place], pivots[from]);
  const double inverse = 1 / pivots[place];
  for (double& multiplier : pivots.subspan(rank_)) multiplier *= inverse;

  for (std::size_t later = j + 1; later < column_count_; ++later) {
    const std::span<double> target = column(later);
    std::swap(target[place], target[from]);
    if (target[place] == 0) continue;
    subtract_multiple(pivots.data() + rank_, target[place], target.data() + rank_,
                      rows_.size() - rank_);
  }
  return place;
}

}  // namespace eblow::lp
