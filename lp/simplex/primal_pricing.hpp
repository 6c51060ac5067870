#pragma once

#include <optional>
#include <span>

#include "lp/simplex/state/state.hpp"

namespace eblow::lp {

// Chooses the entering variable by projected steepest edge (Forrest and Goldfarb, 1992): the
// largest squared reduced cost over the squared length of the edge. Lengths are measured in the
// variables that were non-basic at the last reset, so they all start at exactly 1.
class PrimalPricing {
 public:
  explicit PrimalPricing(State& state) : state_(state) {}

  void reset();
  // Nothing when the basis is dual feasible.
  std::optional<Col> choose() const;
  std::optional<Col> choose_among(std::span<const Col> candidates) const;
  // Puts the variable behind the others.
  void postpone(Col col);

  // Updates the weights for a pivot, before the basis changes.
  void update_weights(Col entering, Slot leaving, const SparseVector<Col>& pivot_row,
                      const SparseVector<Slot>& column, double pivot);

  double weight(Col col) const { return weight_[col]; }

 private:
  template <typename Columns>
  std::optional<Col> best_of(const Columns& candidates) const;

  State& state_;
  IndexedVector<Col, double> weight_;
  IndexedVector<Col, bool> is_reference_;
  SparseVector<Slot> projected_edge_;
  SparseVector<Row> solved_edge_;
  IndexedVector<Row, double> dense_edge_;  // zero between pivots
};

}  // namespace eblow::lp
