#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <optional>
#include <vector>

#include "lp/simplex/state/state.hpp"

namespace eblow::lp {

// Makes the edge weights exact, as far as that takes no more than some passes over the matrix.
void compute_edge_weights(State& state, Monitor& monitor);

// Chooses the leaving variable by dual steepest edge (Forrest and Goldfarb, 1992): the largest
// merit, which is the squared infeasibility over the squared norm of the variable's row of B^-1.
//
// Slots are grouped in blocks that each have a ceiling on their merits, so that a choice looks
// only into the few blocks that could hold the best.
class DualPricing {
 public:
  explicit DualPricing(State& state) : state_(state) {}

  void rate_all();
  // To be called when the slot's value or weight has changed.
  void rate(Slot slot) {
    const State::BasicVariable& variable = state_.in_slot[slot];
    const double excess =
        std::max(variable.bounds.lower - variable.value, variable.value - variable.bounds.upper);
    const auto rating = static_cast<float>(excess * excess / state_.edge_weight[slot]);
    // A mask, because a branch here would be mispredicted about every other time.
    const std::uint32_t mask = -static_cast<std::uint32_t>(excess > state_.tolerances.primal);
    const auto merit = std::bit_cast<float>(std::bit_cast<std::uint32_t>(rating) & mask);
    merit_[slot] = merit;
    float& ceiling = ceiling_[index(slot) / kBlockSize];
    ceiling = std::max(ceiling, merit);
  }
  // Puts the slot behind all others, until it is rated again.
  void postpone(Slot slot);

  // Nothing when the basis is primal feasible.
  std::optional<Slot> choose();

  // Stores the exact weight. Returns false if the estimate had been far too low, so that another
  // slot may be the better choice.
  bool confirm_weight(Slot slot, const SparseVector<Row>& row_of_inverse);

  // Updates the weights for a pivot, before the factors change.
  void update_weights(Slot leaving, const SparseVector<Row>& row_of_inverse,
                      const SparseVector<Slot>& column, double pivot);

 private:
  static constexpr std::uint32_t kBlockSize = 32;

  State& state_;
  IndexedVector<Slot, float> merit_;  // padded to whole blocks
  std::vector<float> ceiling_;
  std::vector<double> cross_products_;  // of the leaving row of B^-1 with those that change
};

}  // namespace eblow::lp
