#include "lp/simplex/primal_pricing.hpp"

#include <algorithm>

namespace eblow::lp {
namespace {

constexpr double kLeastColumnWeight = 1e-6;
constexpr double kPostponement = 1e8;

}  // namespace

void PrimalPricing::reset() {
  weight_.assign(state_.form.variable_count(), 1);
  is_reference_.assign(state_.form.variable_count(), true);
  for (const Col col : state_.basic) is_reference_[col] = false;
  dense_edge_.assign(state_.form.row_count(), 0);
}

std::optional<Col> PrimalPricing::choose() const { return best_of(state_.form.variables()); }

std::optional<Col> PrimalPricing::choose_among(std::span<const Col> candidates) const {
  return best_of(candidates);
}

template <typename Columns>
std::optional<Col> PrimalPricing::best_of(const Columns& candidates) const {
  std::optional<Col> best;
  double best_merit = 0;
  const double tolerance = state_.tolerances.dual;
  for (const Col col : candidates) {
    const double gain = state_.dual_violation(col);
    const double counted = gain > tolerance ? gain : 0;
    if (counted * counted > best_merit * weight_[col]) {
      best = col;
      best_merit = counted * counted / weight_[col];
    }
  }
  return best;
}

void PrimalPricing::postpone(Col col) { weight_[col] *= kPostponement; }

void PrimalPricing::update_weights(Col entering, Slot leaving, const SparseVector<Col>& pivot_row,
                                   const SparseVector<Slot>& column, double pivot) {
  projected_edge_.reset(column.size());
  for (const Nonzero<Slot>& entry : column) {
    projected_edge_.push_if(is_reference_[state_.basic[entry.id]], entry);
  }
  const double own_part = is_reference_[entering] ? 1 : 0;
  const double entering_weight = own_part + squared_norm(projected_edge_);
  state_.inverse.solve_transposed(projected_edge_, solved_edge_);

  for (const auto& [row, value] : solved_edge_) dense_edge_[row] = value;
  for (const auto& [col, value] : pivot_row) {
    const double ratio = value / pivot;
    const double cross_product = dot(state_.form.matrix[col], dense_edge_);
    const double least = (is_reference_[col] ? 1 : kLeastColumnWeight) + own_part * ratio * ratio;
    weight_[col] =
        std::max(least, weight_[col] + ratio * (ratio * entering_weight - 2 * cross_product));
  }
  for (const auto& [row, value] : solved_edge_) dense_edge_[row] = 0;
  weight_[state_.basic[leaving]] = std::max(kLeastColumnWeight, entering_weight / (pivot * pivot));
}

}  // namespace eblow::lp
