#include "lp/simplex/shortlist.hpp"

#include <algorithm>
#include <cmath>

namespace eblow::lp {
namespace {

// It lists about half as many columns as there are rows, and this many more.
constexpr std::size_t kLeastListed = 50;
// It is used where there are this many times more.
constexpr std::size_t kLeastShortening = 3;
// The reduced cost up to which columns are listed is estimated from a sample.
constexpr std::size_t kShortlistStride = 7;

}  // namespace

void Shortlist::select(const State& state) {
  clear();
  const std::size_t wanted = kLeastListed + state.form.row_count() / 2;
  const auto may_enter = [&](Col col) {
    return state.direction[col] != 0 || state.status[col] == BasisStatus::free_at_zero;
  };
  sample_.clear();
  for (std::size_t place = 0; place < state.form.variable_count(); place += kShortlistStride) {
    const auto col = static_cast<Col>(place);
    if (may_enter(col)) sample_.push_back(static_cast<float>(-state.dual_violation(col)));
  }
  if (kShortlistStride * sample_.size() < kLeastShortening * wanted) return;
  const auto last = sample_.begin() + wanted / kShortlistStride;
  std::nth_element(sample_.begin(), last, sample_.end());
  const double most_room = std::max(0.0F, *last);
  for (const Col col : state.form.variables()) {
    if (-state.dual_violation(col) <= most_room && may_enter(col)) columns_.push_back(col);
  }
  // Ties, or many columns that are all worth entering, may have made it long.
  if (columns_.size() > kLeastShortening * wanted) clear();
  dense_multipliers_.resize(state.form.row_count());
}

void Shortlist::exchange(Col entering, Col leaving) {
  std::ranges::replace(columns_, entering, leaving);
}

void Shortlist::price(const State& state, Nonzeros<Row> multipliers, SparseVector<Col>& result) {
  add_multiple(multipliers, 1, dense_multipliers_);
  result.reset(columns_.size());
  for (const Col col : columns_) {
    const double sum = dot(state.form.matrix[col], dense_multipliers_);
    result.push_if(std::abs(sum) > kNoise, {col, sum});
  }
  for (const auto& [row, multiplier] : multipliers) dense_multipliers_[row] = 0;
}

}  // namespace eblow::lp
